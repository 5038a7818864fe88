import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { type BackgroundKind, createIsScripted } from '../runtime/index.ts';

/**
 * The welcome page must not disturb a test, but Chromium's service worker has no `navigator.webdriver`.
 * So the tab opens inactive, and its page, which can tell, comes to the front or closes itself.
 */
async function openTab(): Promise<void> {
  // On a busy machine a driver can be attached before we hear of the installation, and its test be under way.
  if (await createIsScripted()()) return;
  await browser.tabs.create({ url: browser.runtime.getURL('/welcome.html#installed'), active: false });
}

function onFirstWindow(): void {
  browser.windows.onCreated.removeListener(onFirstWindow);
  openTab().catch(ignore);
}

export function welcome(kind: BackgroundKind, { reason }: Runtime.OnInstalledDetailsType): void {
  if (reason !== 'install' || kind === 'incognito') return;
  // If the extension is installed as the browser starts, there may be no window for the tab yet.
  openTab().catch(() => browser.windows.onCreated.addListener(onFirstWindow));
}
