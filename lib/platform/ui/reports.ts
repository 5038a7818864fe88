/**
 * What stays on the screen after its request. A report tells the user of an auto re-authentication, and a site must not
 * hide it by aborting or navigating. A last word is a dialog that tells why a request has failed.
 */
import type { Tabs } from 'webextension-polyfill';
import { ignore } from '../../shared/async/ignore.ts';
import { isSameSite } from '../../shared/policy/sites.ts';
import type { Dialog, DialogOptions, NumberedView, Progress, Screen } from './screen.ts';

export interface Report {
  dialog?: Dialog;
  /** The request has ended, with a token or without. */
  finish(outcome: 'success' | 'failure'): void;
}

/**
 * A card goes once it has been in sight for long enough to be read. This limit is for a page where none can be drawn.
 * It counts only the time for which the tab is in front, so a sign-in in another tab is told when the user gets there.
 */
const MAX_CARD_MS = 20_000;
/** Asking the browser about the tab also keeps the background awake, which is stopped after 30 idle seconds. */
const LOOK_EVERY_MS = 5000;
/** Opening a window slows the assertion request, so the window waits for the token, but no longer than this. */
const WINDOW_DELAY_MS = 400;
const AFTER_TOKEN_MS = 50;
const WINDOW_DURATION_MS = 3000;

export function createReports(screen: Screen) {
  /** A tab has one card and one window at a time. Each has the function that takes it away. */
  const shown = new Map<string, () => void>();
  const waiting = new Set<number>();

  /** A page cannot hide the toolbar's badge. A report comes first, or a page could cover it with a second call. */
  const drawBadge = (tabId: number) =>
    screen.setBadge(tabId, shown.has(`card ${tabId}`) ? '✓' : waiting.has(tabId) ? '1' : null);

  function markWaiting(tabId: number, isWaiting: boolean): void {
    waiting[isWaiting ? 'add' : 'delete'](tabId);
    drawBadge(tabId);
  }

  function end(kind: 'card' | 'window', tabId: number): void {
    const takeAway = shown.get(`${kind} ${tabId}`);
    shown.delete(`${kind} ${tabId}`);
    takeAway?.();
  }

  /** Replaces the tab's earlier one. The returned function tells whether this one is still there. */
  function claim(kind: 'card' | 'window', tabId: number, takeAway: () => void): () => boolean {
    end(kind, tabId);
    shown.set(`${kind} ${tabId}`, takeAway);
    return () => shown.get(`${kind} ${tabId}`) === takeAway;
  }

  /** For a person: a card in the notice, on this page and the next ones, and a badge. */
  function startCard(tabId: number, { view }: NumberedView, dismiss: () => void): Report {
    let progress: Progress = 'signingIn';
    let timer: ReturnType<typeof setInterval> | undefined;
    let inFrontMs = 0;
    const isThere = claim('card', tabId, () => {
      clearInterval(timer);
      stopWatching();
      notice.close();
      drawBadge(tabId);
    });
    function openNotice() {
      const opened = screen.openNotice(tabId, (event) => {
        if (event !== 'open') end('card', tabId);
        if (event === 'close' && progress === 'signingIn') dismiss();
      });
      opened.show({ kind: 'report', view, progress });
      return opened;
    }
    let notice = openNotice();
    drawBadge(tabId);
    const stopWatching = screen.watchNavigations(tabId, () => {
      notice.close();
      notice = openNotice();
      // The browser clears a tab's badge at each navigation.
      drawBadge(tabId);
    });
    async function countTimeInFront(): Promise<void> {
      if (await screen.isTabActive(tabId)) inFrontMs += LOOK_EVERY_MS;
      if (inFrontMs >= MAX_CARD_MS && isThere()) end('card', tabId);
    }
    return {
      finish(outcome) {
        if (!isThere()) return;
        progress = outcome === 'success' ? 'signedIn' : 'notSignedIn';
        notice.show({ kind: 'report', view, progress });
        timer ??= setInterval(countTimeInFront, LOOK_EVERY_MS);
      },
    };
  }

  /** For a test script: a dialog window, since docs/automation-reference.md promises that it can find one. */
  function startWindow(tab: Tabs.Tab, options: Omit<DialogOptions, 'at' | 'focused'>): Report {
    const tabId = tab.id ?? -1;
    const isThere = claim('window', tabId, () => report.dialog?.close());
    const close = () => isThere() && end('window', tabId);
    async function open(): Promise<void> {
      if ((await screen.isTabActive(tabId)) && isThere())
        report.dialog ??= screen.openDialog(tab, { ...options, at: 'corner', focused: false });
    }
    const report: Report = {
      finish(outcome) {
        if (outcome === 'failure') return void close();
        setTimeout(open, AFTER_TOKEN_MS);
        setTimeout(close, WINDOW_DURATION_MS);
      },
    };
    setTimeout(open, WINDOW_DELAY_MS);
    return report;
  }

  /** Takes over a failed request's dialog, until the user closes it, leaves the tab, or the tab leaves the site. */
  function startLastWord(tabId: number, topOrigin: string, dialog: Dialog): void {
    const isThere = claim('window', tabId, () => {
      attention.stop();
      stopWatching();
      dialog.close();
    });
    const close = () => isThere() && end('window', tabId);
    const stopWatching = screen.watchNavigations(tabId, (url) => isSameSite(url, topOrigin) || close());
    const attention = screen.watchAttention(tabId, {
      findWindow: () => dialog.findWindow(),
      onTabActive: (isActive) => isActive || close(),
      onBuried: ignore,
      onReturn: ignore,
    });
  }

  return { startCard, startWindow, startLastWord, end, markWaiting };
}

export type Reports = ReturnType<typeof createReports>;
