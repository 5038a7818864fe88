import type { Tabs } from 'webextension-polyfill';
import type { Choice } from '../../shared/messages/dialog.ts';
import type { NoticeEvent } from '../../shared/messages/notice.ts';
import type { Badges } from './badges.ts';
import type { LastWords } from './last-words.ts';
import type { Report, Reports } from './reports.ts';
import type { Dialog, Notice, NumberedView, ProviderWindow, RequestWindow, Screen } from './screen.ts';
import type { ProviderPage, Shown } from './what-to-show.ts';

export interface DisplayParts {
  screen: Screen;
  badges: Badges;
  reports: Reports;
  lastWords: LastWords;
}

interface DisplayEvents {
  onChoice(choice: Choice, serial: number): void;
  onNoticeEvent(event: NoticeEvent): void;
  /** The user closed the dialog or the report, or the dialog could not be opened. */
  onDismissed(): void;
}

function toDataUrl(type: string | undefined, bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  // An <img> finds out a raster format by itself, whatever the type says. SVG needs its type, and in an <img>
  // it runs no script and loads nothing.
  return `data:${type === 'image/svg+xml' ? type : 'image/png'};base64,${btoa(binary)}`;
}

/** Holds what one request has on the screen, and brings it into line with `whatToShow`. It decides nothing. */
export class Display {
  readonly #parts: DisplayParts;
  readonly #tab: Tabs.Tab;
  readonly #tabId: number;
  #events: DisplayEvents;
  /** Data URLs, by their source URL. */
  readonly #pictures = new Map<string, string>();
  #dialog?: Dialog;
  #provider?: { page: ProviderPage; window: ProviderWindow };
  #notice?: Notice;
  #hasBadge = false;
  #report?: Report;

  constructor(parts: DisplayParts, tab: Tabs.Tab, events: DisplayEvents) {
    this.#parts = parts;
    this.#tab = tab;
    this.#tabId = tab.id ?? -1;
    this.#events = events;
  }

  show({ dialog, providerPage, notice, badge, report }: Shown): void {
    this.#showDialog(dialog);
    this.#showProviderPage(providerPage);
    this.#showNotice(notice);
    // Only on a change, since an ended request must leave the badge of the tab's next request alone.
    if (badge !== this.#hasBadge) this.#parts.badges.mark(this.#tabId, 'waiting', badge);
    this.#hasBadge = badge;
    if (report) this.#report ??= this.#parts.reports.start(this.#tab, report, this.#pictures, this.#events.onDismissed);
  }

  #showDialog(dialog: Shown['dialog']): void {
    if (!dialog) {
      this.#dialog?.close();
      this.#dialog = undefined;
    } else if (this.#dialog) this.#dialog.show(dialog.shown);
    else {
      this.#closeEarlierWindows();
      const onChoice = (choice: Choice, serial: number) => this.#events.onChoice(choice, serial);
      const onClosed = () => this.#events.onDismissed();
      // Always focused, since Chromium puts an unfocused window behind its parent.
      const options = { ...dialog, focused: true, pictures: this.#pictures, onChoice, onClosed };
      this.#dialog = this.#parts.screen.openDialog(this.#tab, options);
    }
  }

  /** Neither the user nor a test script must take a window of the tab's last request for that of this one. */
  #closeEarlierWindows(): void {
    this.#parts.reports.endWindow(this.#tabId);
    this.#parts.lastWords.end(this.#tabId);
  }

  /** Gives up the dialog, if there is one, which then stays open with `shown`. */
  leaveLastWord(shown: NumberedView): void {
    this.#parts.lastWords.start(this.#tabId, shown, (onClosed) => {
      const dialog = this.#dialog;
      this.#dialog = undefined;
      this.#events = { ...this.#events, onChoice: onClosed, onDismissed: onClosed };
      return dialog;
    });
  }

  #showProviderPage(page: ProviderPage | undefined): void {
    if (page === this.#provider?.page) return;
    this.#provider?.window.close();
    if (page) this.#closeEarlierWindows();
    this.#provider = page && { page, window: this.#parts.screen.openProviderWindow(this.#tab, page.url) };
    this.#provider?.window.tabId.catch(page?.fail);
  }

  #showNotice(notice: Shown['notice']): void {
    if (notice) {
      this.#notice ??= this.#parts.screen.openNotice(this.#tabId, this.#events.onNoticeEvent);
      this.#notice.show(notice.card);
    } else {
      this.#notice?.close();
      this.#notice = undefined;
    }
  }

  addPicture(url: string, type: string | undefined, bytes: Uint8Array): void {
    const dataUrl = toDataUrl(type, bytes);
    this.#pictures.set(url, dataUrl);
    this.#dialog?.addPicture(url, dataUrl);
  }

  /** Takes the report away at once. */
  endReport(): void {
    this.#report?.end();
    this.#report = undefined;
  }

  /** Lets the report tell the outcome, and then go by itself. */
  finishReport(outcome: 'success' | 'failure'): void {
    this.#report?.finish(outcome);
  }

  /** The window that the user has to answer. */
  get window(): RequestWindow | undefined {
    return this.#dialog ?? this.#provider?.window;
  }

  /** The window in which a test script finds the current view. */
  get dialogWindowId(): number | undefined {
    return this.#dialog?.windowId ?? this.#report?.windowId;
  }

  /** The tab in which this request has a provider's page open, if any. */
  async findProviderTab(): Promise<number | undefined> {
    return this.#provider?.window.tabId.catch(() => undefined);
  }

  /** The provider's page that this request has open in that tab, if any. */
  async providerPageIn(tabId: number): Promise<ProviderPage | undefined> {
    const page = this.#provider?.page;
    return (await this.findProviderTab()) === tabId ? page : undefined;
  }
}
