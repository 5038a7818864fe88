/**
 * The script of `devtools.html`, which runs whenever DevTools open. It only adds the panel's tab: `panel.html` loads
 * when that is first chosen.
 */
import type { Browser } from 'webextension-polyfill';
import { defineUnlistedScript } from 'wxt/utils/define-unlisted-script';

/** Both browsers have it. The polyfill would be most of this script. */
declare const chrome: Browser;

export default defineUnlistedScript(() => {
  // The DevTools of a worker have no tab.
  if (chrome.devtools.inspectedWindow.tabId) void chrome.devtools.panels.create('FedCM', '/icon/32.png', '/panel.html');
});
