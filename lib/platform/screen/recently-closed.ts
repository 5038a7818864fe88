/** Keeps our windows out of the browser's "Recently closed", so that the user gets their own tab or window back. */
import type { Sessions, Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { optional } from '../../shared/async/optional.ts';
import { delay, within } from '../../shared/async/timers.ts';
import { createKeepAwake, IS_FIREFOX, listen } from '../runtime/index.ts';

/**
 * Firefox lists a closed window at once, and notes it for Ctrl+Shift+T once its page has gone, even if it has been
 * forgotten by then. The list's event comes after both, unless something else has closed too. This wait is for that.
 */
const SETTLE_MS = 100;
/** A tab that is not listed by then never will be, such as one that has loaded nothing. */
const LISTED_WITHIN_MS = 5000;
const EMPTIED_WITHIN_MS = 2000;

/** A window with further tabs is the user's. */
const onlyTabOf = ({ tab, window }: Sessions.Session) => (window?.tabs?.length === 1 ? window.tabs[0] : tab);

function forget({ tab, window }: Sessions.Session): Promise<void> {
  if (window) return browser.sessions.forgetClosedWindow(window.sessionId ?? '');
  return browser.sessions.forgetClosedTab(tab?.windowId ?? -1, tab?.sessionId ?? '');
}

/** An entry has no tab id, so it is known by its time and its URL. */
async function watch(tabId: number, firstUrl: string): Promise<void> {
  const openedAt = Date.now();
  const urls = new Set<string | undefined>([firstUrl]);
  const isOurs = (entry: Sessions.Session) => entry.lastModified >= openedAt && urls.has(onlyTabOf(entry)?.url);
  const [closed, forgotten] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
  let isAwaited = false;

  async function onListChanged(): Promise<void> {
    if (!isAwaited) return;
    await delay(SETTLE_MS);
    const entry = (await browser.sessions.getRecentlyClosed()).find(isOurs);
    if (!entry || !isAwaited) return;
    isAwaited = false;
    forgotten.resolve(forget(entry).catch(ignore));
  }
  function onClosed(): void {
    isAwaited = true;
    closed.resolve();
  }
  const stops = [
    listen(browser.sessions.onChanged, onListChanged),
    listen(browser.tabs.onUpdated, (_, { url }) => url && urls.add(url), { tabId, properties: ['url'] }),
    listen(browser.tabs.onRemoved, (id) => id === tabId && onClosed()),
  ];
  browser.tabs.get(tabId).catch(onClosed);
  await closed.promise;
  await Promise.race([forgotten.promise, delay(LISTED_WITHIN_MS)]);
  for (const stop of stops) stop();
}

/**
 * Firefox lists every window but a private or an empty one, so the entry is removed afterwards, whoever has closed the
 * tab. The background stays awake until then.
 */
export function forgetOnceClosed(tab: Pick<Tabs.Tab, 'id' | 'incognito'> | undefined, url: string): void {
  if (!IS_FIREFOX || tab?.id === undefined || tab.incognito) return;
  const { id } = tab;
  void createKeepAwake()(optional(() => watch(id, url)));
}

/** False if the page is still there, as when it asks the user to let it stay. */
async function emptyTab(id: number): Promise<boolean> {
  const emptied = Promise.withResolvers<boolean>();
  const stop = listen(browser.webNavigation.onCommitted, ({ tabId, frameId, url }) => {
    if (tabId === id && frameId === 0) emptied.resolve(url === 'about:blank');
  });
  browser.tabs.update(id, { url: 'about:blank' }).catch(() => emptied.resolve(false));
  return (await within(EMPTIED_WITHIN_MS, emptied.promise).finally(stop)) ?? false;
}

/**
 * Chromium cannot be made to forget. It lists the tabs of normal windows, and a popup that is closed as a whole, but not
 * a popup's tab. So the tab is moved to a minimised popup. That has no address bar, so its page must have gone first.
 */
export async function closeUnlisted(tabId: number): Promise<void> {
  if (!IS_FIREFOX && !browser.extension.inIncognitoContext && (await emptyTab(tabId)))
    await browser.windows.create({ tabId, type: 'popup', state: 'minimized', focused: false }).catch(ignore);
  await browser.tabs.remove(tabId).catch(ignore);
}
