import type { Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { IS_FIREFOX, IS_INCOGNITO_BACKGROUND } from './extension.ts';

/**
 * Whether a tab has the cookies and the network of this background. "Incognito" does not settle that: Brave's
 * Tor windows are incognito too, in another profile. A background is shown the tabs of its own alone.
 */
export async function isInOwnProfile({ id, incognito }: Pick<Tabs.Tab, 'id' | 'incognito'>): Promise<boolean> {
  if (IS_FIREFOX) return true;
  if (incognito !== IS_INCOGNITO_BACKGROUND) return false;
  return !incognito || (await browser.tabs.query({})).some((tab) => tab.id === id);
}
