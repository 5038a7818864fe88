import { browser } from 'wxt/browser';

/** Such a page talks to a background of its own, which cannot reach the log or the state of normal windows. */
export const isInChromiumIncognito = () => !import.meta.env.FIREFOX && browser.extension.inIncognitoContext === true;
