import { browser } from 'wxt/browser';
import { fromByteString } from '../../protocol/byte-strings.ts';

/** Known at build time, so each build holds only its own side of a `by-browser.ts`. */
export const IS_FIREFOX = import.meta.env.FIREFOX;

/** Chromium runs a second background for incognito windows. */
export const IS_INCOGNITO_BACKGROUND = !IS_FIREFOX && browser.extension.inIncognitoContext === true;
/** Firefox's "never remember history". Its private windows are the only ones, so they are the default profile. */
export const IS_ALWAYS_PRIVATE = IS_FIREFOX && browser.extension.inIncognitoContext === true;
/** Firefox's one background serves private windows too. */
export const SERVES_EVERY_PROFILE = IS_FIREFOX;

/** Firefox gives a character for each byte of a header. Chromium decodes UTF-8. */
export const decodeHeaderValue = (value: string) => (IS_FIREFOX ? fromByteString(value) : value);
