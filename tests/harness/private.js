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

export async function openPrivate(s, world, path) {
  await s.inExtension((api, url) => api.windows.create({ url, incognito: true }).then(() => {}), world.rp + path);
  const page = await s.findPage(world.rp + path);
  await expect.poll(() => page.evaluate('typeof track')).toBe('function');
  return new Tab(page, world, s.fedcm);
}
