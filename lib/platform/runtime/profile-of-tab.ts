import type { Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { IS_ALWAYS_PRIVATE, IS_INCOGNITO_BACKGROUND, SERVES_EVERY_PROFILE } from './by-browser.ts';

/** Takes a tab or a request. */
export function profileIdOf({ incognito, cookieStoreId }: { incognito?: boolean; cookieStoreId?: string }): string {
  if (IS_ALWAYS_PRIVATE) return 'default';
  if (incognito || IS_INCOGNITO_BACKGROUND) return 'private';
  return cookieStoreId === undefined || cookieStoreId === 'firefox-default' ? 'default' : cookieStoreId;
}

/**
 * Whether a tab has the cookies and the network of this background. "Incognito" does not settle that: Brave's
 * Tor windows are incognito too, in another profile. A background is shown the tabs of its own alone.
 */
export async function isInOwnProfile({ id, incognito }: Pick<Tabs.Tab, 'id' | 'incognito'>): Promise<boolean> {
  if (SERVES_EVERY_PROFILE) return true;
  if (incognito !== IS_INCOGNITO_BACKGROUND) return false;
  return !incognito || (await browser.tabs.query({})).some((tab) => tab.id === id);
}
