// Private windows, in which an extension runs only if it was allowed to.
import { extensionPath } from 'fedcm-mediator/automation';
import { expect } from 'vitest';
import { Tab } from './tab.js';

export async function installForPrivate(name, browser) {
  const path = extensionPath(name);
  if (name === 'chromium')
    return (await browser.target().createCDPSession()).send('Extensions.loadUnpacked', {
      path,
      enableInIncognito: true,
    });
  return browser.connection.send('webExtension.install', {
    extensionData: { type: 'path', path },
    'moz:allowPrivateBrowsing': true,
  });
}

/** The browser answers `getPlatformInfo()` only after it has taken in the listeners that were added before. */
const IS_LISTENING_IN_INCOGNITO = `chrome.extension.inIncognitoContext && chrome.webRequest.onHeadersReceived.hasListeners()
  && chrome.runtime.getPlatformInfo().then(() => true)`;

export async function openPrivate(s, world, path) {
  await s.inExtension((api, url) => api.windows.create({ url, incognito: true }).then(() => {}), world.rp + path);
  const page = await s.findPage(world.rp + path);
  await expect.poll(() => page.evaluate('typeof track')).toBe('function');
  // Chromium does not hold back a session's first pages until its background runs, and a test is quicker than a person.
  if (s.background.name === 'chromium')
    await expect.poll(() => s.background.evaluateInEach(IS_LISTENING_IN_INCOGNITO)).toContain(true);
  return new Tab(page, world, s.fedcm);
}
