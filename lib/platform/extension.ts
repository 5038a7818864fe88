import { browser } from 'wxt/browser';

export const IS_FIREFOX = import.meta.env.FIREFOX;
export const ALL_SITES = '*://*/*';

/** Chromium runs a second background for incognito windows. */
export const IS_INCOGNITO_BACKGROUND = !IS_FIREFOX && browser.extension.inIncognitoContext === true;
/** Firefox's "never remember history". Its private windows are the only ones, so they are the default profile. */
export const IS_ALWAYS_PRIVATE = IS_FIREFOX && browser.extension.inIncognitoContext === true;

export const isOwnUrl = (url: string | undefined) => `${url}/`.startsWith(`${location.origin}/`);

/** Firefox's match patterns cannot hold a port. */
export function matchPattern(url: string): string {
  const { protocol, hostname } = new URL(url);
  return `${protocol}//${hostname}/*`;
}

/** For clean-up of what may be gone already. */
export const ignore = () => undefined;
