import { browser } from 'wxt/browser';

/** The tab that these DevTools belong to. */
export const tabId = browser.devtools.inspectedWindow.tabId;
