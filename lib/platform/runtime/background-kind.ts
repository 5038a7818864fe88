import type { Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { IS_FIREFOX } from './is-firefox.ts';

/**
 * Which windows a background serves.
 * - `normal`: in Chromium all but incognito windows, and in Firefox all windows, private ones too.
 * - `incognito`: the second background that Chromium runs for incognito windows.
 * - `always-private`: Firefox with "never remember history". Its private windows are the only ones, so we treat
 *   them as the default profile, and keep that in memory.
 */
export type BackgroundKind = 'normal' | 'incognito' | 'always-private';

export function readBackgroundKind(): BackgroundKind {
  if (browser.extension.inIncognitoContext !== true) return 'normal';
  return IS_FIREFOX ? 'always-private' : 'incognito';
}

/** The profile of a tab or a request: `default`, `private`, or the cookie store of a Firefox container. */
export function profileIdOf(
  kind: BackgroundKind,
  { incognito, cookieStoreId }: { incognito?: boolean; cookieStoreId?: string },
): string {
  if (kind === 'always-private') return 'default';
  if (incognito || kind === 'incognito') return 'private';
  return cookieStoreId === undefined || cookieStoreId === 'firefox-default' ? 'default' : cookieStoreId;
}

/**
 * Whether a tab has the cookies and the network of this background. In Chromium, `incognito` does not settle
 * that: Brave's Tor windows are incognito too, in another browser profile. `tabs.query` does, since it lists
 * only the tabs of the background's own.
 */
export async function isInOwnProfile(
  kind: BackgroundKind,
  { id, incognito }: Pick<Tabs.Tab, 'id' | 'incognito'>,
): Promise<boolean> {
  if (IS_FIREFOX) return true;
  if (incognito !== (kind === 'incognito')) return false;
  return !incognito || (await browser.tabs.query({})).some((tab) => tab.id === id);
}
