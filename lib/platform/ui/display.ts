import type { Tabs } from 'webextension-polyfill';
import type { NoticeEvent } from '../../shared/messages/notice.ts';
import type { Report, Reports } from './reports.ts';
import type { Dialog, DialogOptions, Notice, NumberedView, ProviderWindow, Screen } from './screen.ts';
import type { OpenPage, Shown } from './what-to-show.ts';

export type DisplayParts = { screen: Screen; reports: Reports };
type DisplayEvents = Pick<DialogOptions, 'onChoice' | 'onClosed'> & { onNoticeEvent(event: NoticeEvent): void };

function toDataUrl(type: string | undefined, bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  // An <img> finds out a raster format by itself, whatever the type says. SVG needs its type, and in an <img>
  // it runs no script and loads nothing.
  return `data:${type === 'image/svg+xml' ? type : 'image/png'};base64,${btoa(binary)}`;
}

/** Holds what one request has on the screen, and brings it into line with `whatToShow`. It decides nothing. */
export function createDisplay({ screen, reports }: DisplayParts, tab: Tabs.Tab, events: DisplayEvents) {
  const tabId = tab.id ?? -1;
  /** Data URLs, by their source URL. */
  const pictures = new Map<string, string>();
  const on: { dialog?: Dialog; page?: OpenPage; provider?: ProviderWindow; notice?: Notice; report?: Report } = {};
  let hasBadge = false;

  function show({ dialog, providerPage, notice, badge, report }: Shown): void {
    // Neither the user nor a test script must take a window of the tab's last request for that of this one.
    if ((dialog && !on.dialog) || (providerPage && !on.page)) reports.end('window', tabId);

    if (dialog) on.dialog?.show(dialog.shown);
    else on.dialog?.close();
    // Always focused, since Chromium puts an unfocused window behind its parent.
    on.dialog = dialog && (on.dialog ?? screen.openDialog(tab, { ...dialog, ...events, focused: true, pictures }));

    if (providerPage !== on.page) {
      on.provider?.close();
      on.page = providerPage;
      on.provider = providerPage && screen.openProviderWindow(tab, providerPage.url);
      on.provider?.tabId.catch(providerPage?.fail);
    }

    if (!notice) on.notice?.close();
    on.notice = notice && (on.notice ?? screen.openNotice(tabId, events.onNoticeEvent));
    on.notice?.show(notice?.card);

    // Only on a change, since an ended request must leave the badge of the tab's next request alone.
    if (badge !== hasBadge) reports.markWaiting(tabId, badge);
    hasBadge = badge;

    if (report?.as === 'card') on.report ??= reports.startCard(tabId, report.shown, events.onClosed);
    else if (report) on.report ??= reports.startWindow(tab, { shown: report.shown, ...events, pictures });
  }

  return {
    on: on as Readonly<typeof on>,
    show,
    /** Gives up the dialog, if there is one, which then stays open with `shown`. */
    leaveLastWord(shown: NumberedView, topOrigin: string): void {
      on.dialog?.show(shown);
      if (on.dialog) reports.startLastWord(tabId, topOrigin, on.dialog);
      on.dialog = undefined;
    },
    addPicture(url: string, type: string | undefined, bytes: Uint8Array): void {
      const dataUrl = toDataUrl(type, bytes);
      pictures.set(url, dataUrl);
      for (const dialog of [on.dialog, on.report?.dialog]) dialog?.addPicture(url, dataUrl);
    },
  };
}
