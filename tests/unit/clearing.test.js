// What goes with whose cookies, and what must outlast all else that happens to a cookie store.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { emptySite, withDismissal } from '../../lib/state/site.ts';
import { check } from '../harness/property.js';
import { CookieProfile, DAY, HOUR, IDP, moveClock, RP, wait } from './cookie-profile.js';

const EARLIER = 'https://earlier.example';
const MINUTE = 60_000;

test('a connection goes only when one of its own hosts was cleared, and always then', () => {
  const rps = ['shop.example', 'www.shop.example', 'news.example'];
  const idps = ['login.idp.example', 'idp.example', 'id.shop.example'];
  const pair = fc.tuple(fc.constantFrom(...rps), fc.constantFrom(...idps));
  const step = fc.oneof(
    { weight: 3, arbitrary: fc.record({ signIn: pair }) },
    fc.record({ imported: pair }),
    fc.record({ clearHost: fc.constantFrom(...rps, ...idps) }),
    fc.record({ clearSite: fc.constantFrom('shop.example', 'idp.example', 'other.example') }),
    fc.record({ runFor: fc.constantFrom(1, 40) }),
    fc.record({ closedFor: fc.constantFrom(0, 25, 100) }),
    fc.constantFrom('clear the last hour', 'clear all', 'evict', 'crash', 'look'),
  );
  return check(
    fc.asyncProperty(fc.array(step, { maxLength: 25, size: 'max' }), async (steps) => {
      const browser = new CookieProfile();
      let expected = [];
      /** When each host that has a connection got its marker. */
      const since = new Map();
      let crash = await browser.saveCookies();

      async function connect([rp, idp], run) {
        await run(`https://${rp}`, `https://${idp}`);
        expected.push([rp, idp]);
        for (const host of [rp, idp]) since.set(host, since.get(host) ?? Date.now());
      }
      async function clear(isCleared, isCookieCleared = ({ domain }) => isCleared(domain)) {
        browser.cookies.remove(isCookieCleared);
        expected = expected.filter((hosts) => !hosts.some(isCleared));
        for (const host of since.keys()) if (!expected.flat().includes(host)) since.delete(host);
        await wait();
        // The browser saves a clearing at once, with all that came before it.
        crash = await browser.saveCookies();
      }
      async function look() {
        const { sites } = await browser.state();
        const found = sites.flatMap(({ connections }) => connections.map(({ rp, idp }) => `${rp} ${idp}`));
        expect(new Set(found)).toEqual(new Set(expected.map(([rp, idp]) => `https://${rp} https://${idp}`)));
      }
      async function letTimePass(ms) {
        await wait(MINUTE);
        moveClock(ms);
        await browser.profile.tend();
        await wait(MINUTE);
        crash = await browser.saveCookies();
      }

      for (const next of steps) {
        if (next.signIn) await connect(next.signIn, (rp, idp) => browser.connect(rp, { idp }));
        if (next.imported) await connect(next.imported, (rp, idp) => browser.import([rp], idp));
        if (next.clearHost) await clear((host) => host === next.clearHost);
        if (next.clearSite) await clear((host) => `.${host}`.endsWith(`.${next.clearSite}`));
        if (next === 'clear all') await clear(() => true);
        if (next === 'clear the last hour') {
          await look();
          const isNew = (time) => time > Date.now() - HOUR;
          await clear(
            (host) => isNew(since.get(host)),
            ({ createdAt }) => isNew(createdAt),
          );
        }
        for (let day = 0; day < (next.runFor ?? 0); day++) await letTimePass(DAY);
        if (next.closedFor !== undefined) {
          // After three months the markers have expired, and no longer show what was cleared before that.
          if (next.closedFor > 90) await look();
          browser.restart();
          await letTimePass(next.closedFor * DAY);
          if (next.closedFor > 90) for (const host of since.keys()) since.set(host, Date.now());
        }
        if (next === 'evict') browser.evict();
        if (next === 'crash') await crash();
        if (next === 'look') await look();
      }
      await look();
      await browser.profile.tend();
      // A crash can also bring back a marker that had just been removed.
      if (!steps.includes('crash')) expect(new Set(await browser.markedHosts())).toEqual(new Set(expected.flat()));
    }),
    150,
  );
});

describe('a marker', () => {
  test('that never reached the disk is no clearing, however often, and a later clearing is', async () => {
    const browser = new CookieProfile();
    await browser.connect(EARLIER);
    await wait(MINUTE);
    const crash = await browser.saveCookies();
    await browser.connect(RP);
    for (let count = 0; count < 2; count++) {
      await crash();
      expect(await browser.connected()).toEqual([EARLIER, RP]);
    }
    browser.cookies.clear('rp.example');
    expect(await browser.connected()).toEqual([EARLIER]);
  });

  test.for([0, MINUTE])('that is cleared %i ms after the sign-in is missed after a restart', async (ms) => {
    const browser = new CookieProfile();
    await browser.connect(EARLIER);
    await browser.connect(RP);
    await wait(ms);
    expect(browser.cookies.listeners.size).toBe(ms ? 0 : 1);
    browser.cookies.clear('rp.example');
    await wait();
    browser.restart();
    expect(await browser.connected()).toEqual([EARLIER]);
  });

  test('dies within three months without us, and that is no clearing', async () => {
    const browser = new CookieProfile();
    await browser.connect();
    await wait(MINUTE);
    moveClock(91 * DAY);
    expect(await browser.markedHosts()).toEqual([]);
    expect(await browser.connected()).toEqual([RP]);
    expect(await browser.markedHosts()).toEqual(['accounts.idp.example', 'rp.example']);
  });

  test('is not set where cookies are blocked, and the connection stays', async () => {
    const browser = new CookieProfile();
    browser.cookies.areBlocked = async (url) => url.startsWith(RP);
    await browser.connect();
    expect([await browser.connected(), await browser.markedHosts()]).toEqual([[RP], ['accounts.idp.example']]);
  });

  test("is shared by a site's hosts before they would fill its cookies", async () => {
    const browser = new CookieProfile();
    const rps = Array.from({ length: 300 }, (_, index) => `https://pr${index}.staging.example`);
    await browser.import(rps);
    for (let round = 0; round < 3; round++) {
      await wait(MINUTE);
      moveClock(25 * DAY);
      await browser.profile.tend();
      browser.evict();
      if (round === 0) await browser.profile.forget(rps.shift());
    }
    expect(await browser.cookies.getAll({ domain: 'staging.example' })).toHaveLength(50);
    expect(await browser.connected()).toEqual(rps);
    browser.cookies.clear('staging.example');
    expect(await browser.connected()).toEqual([]);
  });

  test('of an earlier format is kept as the same cookie if it is needed, and otherwise removed', async () => {
    const browser = new CookieProfile();
    await browser.connect();
    browser.restart();
    browser.cookies.clear();
    const hosts = ['fedcm-mediator.invalid', 'idp.example', 'accounts.idp.example', 'rp.example', 'visited.example'];
    const markers = hosts.map((host) => ({ host, path: '/old', plantedAt: Date.now(), serial: 7 }));
    browser.data['default|markers|'] = { version: 6, markers };
    const cookie = { name: 'fedcm-mediator-marker', value: '7', path: '/old' };
    for (const host of hosts.slice(2).concat(hosts[0]))
      await browser.cookies.set({ ...cookie, url: `https://${host}/old`, expirationDate: Date.now() / 1000 + 3e7 });
    moveClock(2 * HOUR);
    await browser.profile.tend();
    browser.evict();
    browser.cookies.remove(({ createdAt }) => createdAt > Date.now() - HOUR);
    expect(await browser.connected()).toEqual([RP]);
    expect(await browser.markedHosts()).toEqual(['accounts.idp.example', 'rp.example']);
    moveClock(91 * DAY);
    expect(await browser.markedHosts()).toEqual([]);
  });
});

describe('a login status', () => {
  test.for(['logged-in', 'logged-out'])("%s has no marker, and goes with its provider's cookies", async (status) => {
    const browser = new CookieProfile();
    await browser.setOwnCookie(IDP);
    await browser.profile.setLoginStatus(IDP, status, 'header');
    expect([await browser.profile.getLoginStatus(IDP), await browser.markedHosts()]).toMatchObject([{ status }, []]);
    browser.cookies.clear('idp.example');
    expect(await browser.profile.getLoginStatus(IDP)).toBeUndefined();
    expect(browser.data).toEqual({});
    expect([IDP, RP].map(browser.clearings[0])).toEqual([true, false]);
  });

  test('goes with cookies that came after it, and stays while there never were any', async () => {
    const browser = new CookieProfile();
    await browser.profile.setLoginStatus(IDP, 'logged-in', 'script');
    moveClock(100 * DAY);
    expect((await browser.state()).logins).toHaveLength(1);
    await browser.setOwnCookie(IDP);
    await browser.profile.tend();
    browser.cookies.clear();
    expect((await browser.state()).logins).toEqual([]);
  });

  test('of a provider that has logged out and left no cookie goes after 28 days', async () => {
    const browser = new CookieProfile();
    await browser.profile.setLoginStatus(IDP, 'logged-out', 'header');
    for (const left of [1, 0]) {
      moveClock(27 * DAY);
      expect((await browser.state()).logins).toHaveLength(left);
    }
  });

  test("goes when a connected provider's session cookie ends, which is no clearing", async () => {
    const browser = new CookieProfile();
    await browser.setOwnCookie(IDP);
    await browser.profile.setLoginStatus(IDP, 'logged-in', 'header');
    await browser.connect();
    browser.cookies.remove(({ name }) => name === 'session');
    expect([(await browser.state()).logins, await browser.connected(), browser.clearings]).toEqual([[], [RP], []]);
  });
});

describe('a cooldown', () => {
  const dismiss = ({ profile }) => profile.updateSite(RP, (site) => withDismissal(site, Date.now()));

  test('has no marker, still counts after its end, and leaves no record 28 days later', async () => {
    const browser = new CookieProfile();
    await dismiss(browser);
    moveClock(27 * DAY);
    await browser.profile.tend();
    expect([(await dismiss(browser)).dismissals, await browser.markedHosts()]).toEqual([2, []]);
    moveClock(29 * DAY);
    await browser.profile.tend();
    expect(browser.data).toEqual({});
  });

  test('outlasts any clearing by a person', async () => {
    const browser = new CookieProfile();
    await browser.connect();
    await dismiss(browser);
    browser.cookies.clear();
    expect((await browser.state()).sites).toEqual([withDismissal(emptySite(RP), Date.now())]);
  });

  test('and a logged-out status go when a script clears all cookies, but not with one site alone', async () => {
    const browser = new CookieProfile();
    await browser.connect(EARLIER);
    browser.isScripted = true;
    await browser.profile.countDismissal(RP);
    await browser.profile.setLoginStatus('https://unseen.example', 'logged-out', 'accounts-fetch');
    await browser.profile.tend();
    browser.cookies.clear('rp.example');
    expect(await browser.state()).toMatchObject({ logins: [{}], sites: [{ origin: EARLIER }, { dismissals: 1 }] });
    browser.cookies.clear();
    await browser.state();
    expect(browser.data).toEqual({});
  });
});
