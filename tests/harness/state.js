import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { inFirefoxChrome } from './background.js';

export async function stored(s, world) {
  const [{ logins, sites }] = await s.command('getState');
  const connections = sites.flatMap((site) => site.connections.map(({ rp, idp }) => `${rp} ${idp}`));
  return world.normalize({
    logins: logins.map(({ origin, status }) => `${origin} ${status}`).sort(),
    connections: connections.sort(),
  });
}

/** As the browser's own settings do it. */
export async function clearCookies(s, host) {
  if (s.name === 'node') return s.cookies.clear(host);
  if (s.name === 'firefox') {
    const what = host ? `deleteDataFromSiteAndOriginAttributesPatternString('${host}', '', true,` : 'deleteData(';
    return inFirefoxChrome(
      s.browser,
      `new Promise((done) => Services.clearData.${what} Ci.nsIClearDataService.CLEAR_COOKIES, done))`,
    );
  }
  const cdp = await s.control.createCDPSession();
  if (!host) return cdp.send('Network.clearBrowserCookies');
  const hosts = (await cdp.send('Storage.getCookies')).cookies.map(({ domain }) => domain.replace(/^\./, ''));
  for (const each of new Set(hosts.filter((other) => `.${other}`.endsWith(`.${host}`))))
    await cdp.send('Storage.clearDataForOrigin', { origin: `https://${each}`, storageTypes: 'cookies' });
}

/** As "Delete browsing data" does for a range such as the last hour. */
export async function clearCookiesSince(s, since) {
  if (s.name === 'firefox') {
    const range = `${since * 1000}, Date.now() * 1000, true, Ci.nsIClearDataService.CLEAR_COOKIES`;
    return inFirefoxChrome(
      s.browser,
      `new Promise((done) => Services.clearData.deleteDataInTimeRange(${range}, done))`,
    );
  }
  const folder = mkdtempSync(join(tmpdir(), 'fedcm-clearer-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const manifest = { manifest_version: 3, name: 'Clearer', version: '1', permissions: ['browsingData'] };
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
  writeFileSync(join(folder, 'page.html'), '');
  const page = await s.browser.newPage();
  await page.goto(`chrome-extension://${await s.browser.installExtension(folder)}/page.html`);
  await page.evaluate(`chrome.browsingData.removeCookies({ since: ${since} })`);
}

export const markersIn = (s, storeId) =>
  s.inExtension(
    ({ cookies }, store) => cookies.getAll({ name: 'fedcm-mediator-marker', ...store }),
    storeId ? { storeId } : {},
  );
