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
