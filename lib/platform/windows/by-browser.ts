import type { Tabs } from 'webextension-polyfill';
import { IS_FIREFOX } from '../runtime/index.ts';

/** Chromium sends no request of ours while it opens a window, so the one that has just started goes first. */
export const HEAD_START_MS = IS_FIREFOX ? 0 : 8;

/** Firefox removes content scripts without telling them. */
export const REMOVES_SCRIPTS_SILENTLY = IS_FIREFOX;

/** What else `windows.create` needs for a web page that has the cookies of `tab`. */
export function webPageOptions(tab: Tabs.Tab, allowScriptsToClose: boolean) {
  if (!IS_FIREFOX) return {};
  return tab.incognito ? { allowScriptsToClose } : { allowScriptsToClose, cookieStoreId: tab.cookieStoreId };
}
