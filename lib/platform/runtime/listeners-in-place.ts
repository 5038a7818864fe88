import { browser } from 'wxt/browser';

/**
 * Settles once the listeners added so far are in force. `addListener` returns before the browser has heard of
 * it, but the browser handles our calls in order, so the answer to any later call will do.
 */
export const listenersInPlace = () => browser.runtime.getPlatformInfo();
