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
  if (host) await cdp.send('Storage.clearDataForOrigin', { origin: `https://${host}`, storageTypes: 'cookies' });
  else await cdp.send('Network.clearBrowserCookies');
}
