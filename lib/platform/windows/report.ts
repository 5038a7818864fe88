/** Tells the user of an auto re-authentication. That outlives its request and its page, but not its tab. */
import type { Tabs, WebNavigation } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { markTab, restoreBadge } from './badge.ts';
import { type Progress, reportCard } from './cards.ts';
import { NoticeLine } from './notice-line.ts';
import { type NumberedView, RequestWindows } from './request-windows.ts';

export interface Report {
  readonly windowId?: number;
  /** The request has ended, with a token or without. */
  finish(outcome: 'success' | 'failure'): void;
  end(): void;
}

const reports = new Map<number, Report>();

export const endReport = (tabId: number) => reports.get(tabId)?.end();

/** A script that looks for the dialog must not find the last report instead. */
export function endWindowReport(tabId: number): void {
  if (reports.get(tabId) instanceof WindowReport) endReport(tabId);
}

function register(tabId: number, report: Report): void {
  endReport(tabId);
  reports.set(tabId, report);
}

/** For a tab that is not looked at, or where no card can be drawn. It is less than the background stays awake. */
const MAX_CARD_MS = 20_000;

export class CardReport implements Report {
  readonly #tabId: number;
  readonly #shown: NumberedView;
  readonly #dismiss: () => void;
  #progress: Progress = 'signingIn';
  #line?: NoticeLine;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(tab: Tabs.Tab, shown: NumberedView, dismiss: () => void) {
    this.#tabId = tab.id ?? -1;
    this.#shown = shown;
    this.#dismiss = dismiss;
    register(this.#tabId, this);
    this.#connect();
    markTab(this.#tabId, 'report', true);
    browser.webNavigation.onCommitted.addListener(this.#onCommitted);
  }

  #connect(): void {
    this.#line?.close();
    this.#line = new NoticeLine(this.#tabId, (event) => {
      if (event === 'open') return;
      const isDismissal = event === 'close' && this.#progress === 'signingIn';
      this.end();
      if (isDismissal) this.#dismiss();
    });
    this.#line.show(reportCard(this.#shown.view, this.#progress));
  }

  #onCommitted = ({ tabId, frameId }: WebNavigation.OnCommittedDetailsType) => {
    if (tabId !== this.#tabId || frameId !== 0) return;
    this.#connect();
    restoreBadge(tabId);
  };

  finish(outcome: 'success' | 'failure'): void {
    if (reports.get(this.#tabId) !== this) return;
    this.#progress = outcome === 'success' ? 'signedIn' : 'notSignedIn';
    this.#line?.show(reportCard(this.#shown.view, this.#progress));
    if (outcome === 'failure') markTab(this.#tabId, 'report', false);
    this.#timer = setTimeout(() => this.end(), MAX_CARD_MS);
  }

  end(): void {
    if (reports.get(this.#tabId) !== this) return;
    reports.delete(this.#tabId);
    clearTimeout(this.#timer);
    browser.webNavigation.onCommitted.removeListener(this.#onCommitted);
    this.#line?.close();
    markTab(this.#tabId, 'report', false);
  }
}

/** Opening a window would compete with the assertion, so the report waits for it, but not for long. */
const WINDOW_DELAY_MS = 400;
const AFTER_TOKEN_MS = 50;
const WINDOW_DURATION_MS = 3000;

/** The public hooks promise scripts a dialog. */
export class WindowReport implements Report {
  readonly #tabId: number;
  readonly #shown: NumberedView;
  readonly #windows: RequestWindows;
  #timers: ReturnType<typeof setTimeout>[];

  constructor(tab: Tabs.Tab, shown: NumberedView, dismiss: () => void, pictures: Map<string, string>) {
    this.#tabId = tab.id ?? -1;
    this.#shown = shown;
    const onClosed = () => {
      this.end();
      dismiss();
    };
    this.#windows = new RequestWindows(tab, { onChoice: onClosed, onClosed }, pictures);
    register(this.#tabId, this);
    this.#timers = [setTimeout(this.#open, WINDOW_DELAY_MS)];
  }

  get windowId(): number | undefined {
    return this.#windows.dialogWindowId;
  }

  #open = async () => {
    const tab = await browser.tabs.get(this.#tabId).catch(() => undefined);
    if (tab?.active && reports.get(this.#tabId) === this) {
      this.#windows.showDialog(this.#shown, { at: 'corner', focused: false });
    }
  };

  finish(outcome: 'success' | 'failure'): void {
    if (outcome === 'failure') this.end();
    else
      this.#timers.push(
        setTimeout(this.#open, AFTER_TOKEN_MS),
        setTimeout(() => this.end(), WINDOW_DURATION_MS),
      );
  }

  end(): void {
    if (reports.get(this.#tabId) !== this) return;
    reports.delete(this.#tabId);
    for (const timer of this.#timers) clearTimeout(timer);
    this.#windows.closeAll();
  }
}
