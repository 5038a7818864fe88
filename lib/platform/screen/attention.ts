import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { createQueue } from '../../shared/async/queue.ts';
import { listen } from '../runtime/index.ts';
import type { Attention, AttentionEvents } from '../ui/index.ts';

/**
 * The focus is polled as well, since its events do not suffice. A window manager that refuses a window the focus
 * causes none, and Chromium may send one before the window has the focus, and none after.
 */
const RECHECK_MS = 700;

/** Follows what the user is looking at: a request's tab, its window, or something else. */
export function watchAttention(tabId: number, events: AttentionEvents): Attention {
  const queue = createQueue();
  /** The focus is in a window that is neither the request's nor its tab's. */
  let isElsewhere = false;
  let timer: ReturnType<typeof setInterval> | undefined;

  const getTab = () => browser.tabs.get(tabId).catch(ignore);

  async function checkBuried(windowId: number | undefined): Promise<void> {
    events.onBuried(windowId !== undefined && (await browser.windows.get(windowId).catch(ignore))?.focused === false);
  }

  const stopTabs = listen(browser.tabs.onActivated, (activated) =>
    queue(async () => events.onTabActive(activated.tabId === tabId || (await getTab())?.active === true)),
  );

  const stopWindows = listen(browser.windows.onFocusChanged, (windowId) =>
    queue(async () => {
      const [own, tab] = await Promise.all([events.findWindow(), getTab()]);
      await checkBuried(own);
      // Some window managers report "no window" each time that the focus moves from one window to another.
      if (windowId === browser.windows.WINDOW_ID_NONE) return;
      const hasReturned = isElsewhere && windowId === tab?.windowId && tab.active;
      isElsewhere = own !== undefined && windowId !== own && windowId !== tab?.windowId;
      if (hasReturned) events.onReturn();
    }),
  );

  void queue(async () => events.onTabActive((await getTab())?.active === true));

  return {
    expectFocus() {
      clearInterval(timer);
      timer = setInterval(() => queue(async () => checkBuried(await events.findWindow())), RECHECK_MS);
    },
    stop() {
      clearInterval(timer);
      stopTabs();
      stopWindows();
    },
  };
}
