import type { Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import { createQueue } from '../../async/queue.ts';

/**
 * Events do not suffice: a window manager that refuses a window the focus causes none, and Chromium may send one
 * before the window has the focus, and none after.
 */
const RECHECK_MS = 700;

interface AttentionEvents {
  findWindow(): Promise<number | undefined>;
  onChange(): void;
  /** The user has come back to the tab, from another tab or from an unrelated window. */
  onReturn(): void;
}

/** Follows what the user is looking at: a request's tab, its window, or something else. */
export class Attention {
  /** The tab is the active one in its window. */
  isOnTab: boolean;
  /** The request has a window, and another has the focus. */
  isBuried = false;
  readonly #tabId: number;
  readonly #events: AttentionEvents;
  readonly #queue = createQueue();
  #isElsewhere = false;
  #timer?: ReturnType<typeof setInterval>;

  /** It takes `isOnTab` on trust until the browser has answered. */
  constructor(tabId: number, isOnTab: boolean, events: AttentionEvents) {
    this.#tabId = tabId;
    this.isOnTab = isOnTab;
    this.#events = events;
    browser.tabs.onActivated.addListener(this.#onTabActivated);
    browser.windows.onFocusChanged.addListener(this.#onFocusChanged);
    void this.#queue(async () => this.#setOnTab((await this.#getTab())?.active === true));
  }

  #getTab = () => browser.tabs.get(this.#tabId).catch(ignore);

  #setOnTab(isOnTab: boolean): void {
    if (isOnTab === this.isOnTab) return;
    this.isOnTab = isOnTab;
    this.#events.onChange();
    if (isOnTab) this.#events.onReturn();
  }

  #onTabActivated = ({ tabId }: Tabs.OnActivatedActiveInfoType) =>
    this.#queue(async () => this.#setOnTab(tabId === this.#tabId || (await this.#getTab())?.active === true));

  #onFocusChanged = (windowId: number) =>
    this.#queue(async () => {
      const [own, tab] = await Promise.all([this.#events.findWindow(), this.#getTab()]);
      await this.#checkBuried(own);
      // Some systems report no window between any two.
      if (windowId === browser.windows.WINDOW_ID_NONE) return;
      const hasReturned = this.#isElsewhere && windowId === tab?.windowId && tab.active;
      this.#isElsewhere = own !== undefined && windowId !== own && windowId !== tab?.windowId;
      if (hasReturned) this.#events.onReturn();
    });

  async #checkBuried(windowId: number | undefined): Promise<void> {
    const isBuried = windowId !== undefined && (await browser.windows.get(windowId).catch(ignore))?.focused === false;
    if (isBuried === this.isBuried) return;
    this.isBuried = isBuried;
    this.#events.onChange();
  }

  /** A window has been opened for the request. */
  expectFocus(): void {
    this.isBuried = false;
    clearInterval(this.#timer);
    const check = async () => this.#checkBuried(await this.#events.findWindow());
    this.#timer = setInterval(() => this.#queue(check), RECHECK_MS);
  }

  stop(): void {
    clearInterval(this.#timer);
    browser.tabs.onActivated.removeListener(this.#onTabActivated);
    browser.windows.onFocusChanged.removeListener(this.#onFocusChanged);
  }
}
