import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import { IS_INCOGNITO_BACKGROUND } from '../runtime/index.ts';

/**
 * A service worker cannot tell whether a script drives the browser. So the tab opens in the background, and
 * its page comes to the front or closes itself.
 */
const openTab = () => browser.tabs.create({ url: browser.runtime.getURL('/welcome.html#installed'), active: false });

function onFirstWindow(): void {
  browser.windows.onCreated.removeListener(onFirstWindow);
  openTab().catch(ignore);
}

export function welcome({ reason }: Runtime.OnInstalledDetailsType): void {
  if (reason !== 'install' || IS_INCOGNITO_BACKGROUND || navigator.webdriver) return;
  // Installed as the browser starts, we may be ahead of its window.
  openTab().catch(() => browser.windows.onCreated.addListener(onFirstWindow));
}
