import { browser } from 'wxt/browser';

/** `addListener` does not wait for the browser, which takes our calls in order. So any answer confirms it. */
export const listenersInPlace = () => browser.runtime.getPlatformInfo();
