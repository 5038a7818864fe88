import { browser } from 'wxt/browser';

export const IS_FIREFOX = import.meta.env.FIREFOX;
export const ALL_SITES = '*://*/*';

/** Chromium runs a second background for incognito windows. */
export const IS_INCOGNITO_BACKGROUND = browser.extension.inIncognitoContext === true;

export const isOwnUrl = (url: string | undefined) => `${url}/`.startsWith(`${location.origin}/`);

/** Firefox's match patterns cannot hold a port. */
export function matchPattern(url: string): string {
  const { protocol, hostname } = new URL(url);
  return `${protocol}//${hostname}/*`;
}

/** For clean-up of what may be gone already. */
export const ignore = () => undefined;
