/**
 * A report tells the user of an auto re-authentication. It outlives its request and its page, so that a site
 * cannot hide it by aborting or navigating. It ends with its tab, which has one at a time.
 */
import type { Tabs } from 'webextension-polyfill';
import type { Badges } from './badges.ts';
import type { Dialog, Notice, NumberedView, Progress, Screen } from './screen.ts';
import type { Shown } from './what-to-show.ts';

export interface Report {
  readonly windowId?: number;
  /** The request has ended, with a token or without. */
  finish(outcome: 'success' | 'failure'): void;
  end(): void;
}

interface ReportParts {
  screen: Screen;
  badges: Badges;
  tab: Tabs.Tab;
  shown: NumberedView;
  pictures: ReadonlyMap<string, string>;
  /** Cancels the sign-in. */
  dismiss(): void;
  /** Takes the report off its tab's record. False if it was off already. */
  unregister(): boolean;
  isRegistered(): boolean;
}

/**
 * A card goes once it has been in sight for long enough to be read. This limit is for a page where none can be drawn.
 * It counts only the time for which the tab is in front, so a sign-in in another tab is told when the user gets there.
 */
const MAX_CARD_MS = 20_000;
/** Asking the browser about the tab also keeps the background awake, which is stopped after 30 idle seconds. */
const LOOK_EVERY_MS = 5000;

/** For a user: a card in the notice, on this page and the next ones, and a badge. */
function startCard({ screen, badges, tab, shown: { view }, dismiss, unregister, isRegistered }: ReportParts): Report {
  const tabId = tab.id ?? -1;
  let progress: Progress = 'signingIn';
  let timer: ReturnType<typeof setInterval> | undefined;
  let inFrontMs = 0;

  function openNotice(): Notice {
    const opened = screen.openNotice(tabId, (event) => {
      if (event === 'open') return;
      const isDismissal = event === 'close' && progress === 'signingIn';
      end();
      if (isDismissal) dismiss();
    });
    opened.show({ kind: 'report', view, progress });
    return opened;
  }

  let notice = openNotice();
  badges.mark(tabId, 'report', true);
  const stopWatching = screen.watchNavigations(tabId, () => {
    notice.close();
    notice = openNotice();
    badges.restore(tabId);
  });

  function end(): void {
    if (!unregister()) return;
    clearInterval(timer);
    stopWatching();
    notice.close();
    badges.mark(tabId, 'report', false);
  }

  async function countTimeInFront(): Promise<void> {
    if (await screen.isTabActive(tabId)) inFrontMs += LOOK_EVERY_MS;
    if (inFrontMs >= MAX_CARD_MS) end();
  }

  function finish(outcome: 'success' | 'failure'): void {
    if (!isRegistered()) return;
    progress = outcome === 'success' ? 'signedIn' : 'notSignedIn';
    notice.show({ kind: 'report', view, progress });
    timer ??= setInterval(countTimeInFront, LOOK_EVERY_MS);
  }

  return { finish, end };
}

/** Opening a window slows the assertion request, so the window waits for the token, but no longer than this. */
const WINDOW_DELAY_MS = 400;
const AFTER_TOKEN_MS = 50;
const WINDOW_DURATION_MS = 3000;

/** For a test script: a dialog window, since docs/automation-reference.md promises that it can find one. */
function startWindow({ screen, tab, shown, pictures, dismiss, unregister, isRegistered }: ReportParts): Report {
  let dialog: Dialog | undefined;
  const timers = [setTimeout(open, WINDOW_DELAY_MS)];

  function onClosed(): void {
    end();
    dismiss();
  }

  async function open(): Promise<void> {
    if (!(await screen.isTabActive(tab.id ?? -1)) || !isRegistered()) return;
    dialog?.show(shown);
    dialog ??= screen.openDialog(tab, { shown, at: 'corner', focused: false, pictures, onChoice: onClosed, onClosed });
  }

  function end(): void {
    if (!unregister()) return;
    for (const timer of timers) clearTimeout(timer);
    dialog?.close();
    dialog = undefined;
  }

  return {
    get windowId() {
      return dialog?.windowId;
    },
    finish(outcome) {
      if (outcome === 'failure') end();
      else timers.push(setTimeout(open, AFTER_TOKEN_MS), setTimeout(end, WINDOW_DURATION_MS));
    },
    end,
  };
}

export function createReports(screen: Screen, badges: Badges) {
  const byTab = new Map<number, { report: Report; as: 'card' | 'window' }>();
  const end = (tabId: number) => byTab.get(tabId)?.report.end();

  return {
    start(
      tab: Tabs.Tab,
      { shown, as }: NonNullable<Shown['report']>,
      pictures: ReportParts['pictures'],
      dismiss: () => void,
    ): Report {
      const tabId = tab.id ?? -1;
      end(tabId);
      const isRegistered = (): boolean => byTab.get(tabId)?.report === report;
      const unregister = () => isRegistered() && byTab.delete(tabId);
      const start = as === 'card' ? startCard : startWindow;
      const report = start({ screen, badges, tab, shown, pictures, dismiss, unregister, isRegistered });
      byTab.set(tabId, { report, as });
      return report;
    },
    end,
    /** Ends a tab's report only if it is a window. */
    endWindow(tabId: number): void {
      if (byTab.get(tabId)?.as === 'window') end(tabId);
    },
  };
}

export type Reports = ReturnType<typeof createReports>;
