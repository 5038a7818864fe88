// Ordinary use of a profile that lasts through restarts: only the user's own clearing may remove what is stored.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { answerPrompt, offerOf, openAsPerson, pickFirst, takeOffer } from '../harness/as-person.js';
import { inFirefoxChrome } from '../harness/background.js';
import { crash, quit, withLastingProfile } from '../harness/lasting-profile.js';
import { BROWSERS } from '../harness/launch.js';
import { click, textOf } from '../harness/pages.js';
import { installForPrivate, openPrivate } from '../harness/private.js';
import { clearCookies, clearCookiesSince, markersIn, stored } from '../harness/state.js';
import { FULL_ONLY, firefoxInFullOnly } from '../harness/suite.js';
import { html, manySites } from '../harness/world.js';
import { store } from './options-steps.js';

const DAY = 24 * 3600_000;
const SESSION_ONLY = 4;
const hostOf = (origin) => new URL(origin).host;
const sitesNamed = (name, length) => Array.from({ length }, (_, index) => `${name}${index}`);

/** As a person does it, through the notice. */
async function signInTo(s, world, sites, idp = world.idp) {
  const t = Object.assign(await s.newTab(world), { idp });
  for (const site of sites) {
    await openAsPerson(t, s, { url: `${world.origin(site)}/` });
    const call = await t.get();
    await takeOffer(s);
    await pickFirst(s);
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
  }
  return t;
}

const connectedSites = async (s, world) =>
  (await stored(s, world)).connections.map((pair) => /\/\/(.*?)\.test /.exec(pair)[1]).sort();

const markedHosts = async (s, world) => world.normalize((await markersIn(s)).map(({ domain }) => domain)).sort();

/** As if two days had passed. */
async function ageMarkers(s) {
  await s.inExtension(
    async ({ storage }, key, ms) => {
      const record = (await storage.local.get(key))[key];
      const markers = record.markers.map((marker) => ({ ...marker, plantedAt: marker.plantedAt - ms }));
      await storage.local.set({ [key]: { ...record, markers: markers.map(({ unsavedIn, ...marker }) => marker) } });
    },
    'default|markers|',
    2 * DAY,
  );
  await s.background.sleep();
}

/** Resolves once the markers have been renewed. */
async function restartLater(s, start) {
  await ageMarkers(s);
  await quit(s);
  const now = Date.now();
  const next = await start();
  await expect.poll(() => next.inExtension(({ storage }) => storage.session.get('tended-at'))).not.toEqual({});
  for (const { expirationDate } of await markersIn(next)) {
    expect(expirationDate * 1000).toBeGreaterThan(now + 90 * DAY - 1000);
    expect(expirationDate * 1000).toBeLessThan(now + 91 * DAY);
  }
  return next;
}

async function setCookiesOn(t, sites) {
  const lines = sitesNamed('c', 40).map((name) => `${name}=1; Secure; Max-Age=3600`);
  for (const site of sites) {
    t.world.serve(`${t.world.origin(site)}/full`, html('', { 'Set-Cookie': lines }));
    await t.page.goto(`${t.world.origin(site)}/full`);
  }
}

describe.each(BROWSERS)('%s', (name) => {
  test('4,000 cookies of other sites push out no connection and no cooldown', FULL_ONLY, () =>
    withLastingProfile(name, async (start, world) => {
      const sites = sitesNamed('shop', 5);
      let s = await start();
      const first = await signInTo(s, world, sites);
      await openAsPerson(first, s, { url: `${world.origin('news')}/` });
      const call = await first.get();
      await answerPrompt(s, await offerOf(s), { action: 'cancel' });
      await call.result();
      const unused = { url: 'https://unused.test/', name: 'unused', secure: true, expirationDate: 2e9 };
      await s.inExtension(({ cookies }, cookie) => cookies.set(cookie).then(() => {}), unused);
      if (name === 'firefox') await sleep(20_000);
      const restartedAt = Date.now();
      s = await restartLater(s, start);

      const t = await s.newTab(world);
      await setCookiesOn(t, sitesNamed('other', 98));
      // Firefox evicts only what has not been used for this long, which is otherwise 30 days.
      const seconds = Math.ceil((Date.now() - restartedAt) / 1000) + 5;
      if (name === 'firefox')
        await inFirefoxChrome(s.browser, `Services.prefs.setIntPref('network.cookie.purgeAge', ${seconds})`);
      await setCookiesOn(t, ['last', 'very-last']);
      expect(await s.inExtension(({ cookies }) => cookies.getAll({ name: 'unused' }))).toEqual([]);

      if (name === 'firefox')
        await inFirefoxChrome(s.browser, "Services.prefs.clearUserPref('network.cookie.purgeAge')");
      await signInTo(s, world, ['new']);
      s = await restartLater(s, start);
      expect(await connectedSites(s, world)).toEqual(['new', ...sites]);
      expect(await markedHosts(s, world)).toHaveLength(7);
      const [state] = await s.command('getState');
      expect(state.sites.filter((site) => site.dismissals)).toMatchObject([{ origin: world.origin('news') }]);
    }),
  );

  test('a browser that stays open renews its markers at any page load a day later', FULL_ONLY, () =>
    withLastingProfile(name, async (start, world) => {
      const s = await start();
      const t = await signInTo(s, world, ['rp']);
      const expiries = async () => (await markersIn(s)).map(({ expirationDate }) => expirationDate);
      const before = Math.max(...(await expiries()));
      await sleep(1500);
      await s.inExtension(({ storage }, at) => storage.session.set({ 'tended-at': at }), Date.now() - 2 * DAY);
      await ageMarkers(s);
      await t.page.goto(world.origin('unrelated'));
      await expect.poll(async () => (await expiries()).map((expiry) => expiry > before)).toEqual([true, true]);
    }),
  );

  test('deleting the cookies of the last hour takes only the sign-in of that hour', FULL_ONLY, () =>
    withLastingProfile(name, async (start, world) => {
      const earlier = await start();
      await signInTo(earlier, world, ['old0', 'old1']);
      await store(earlier, { sites: manySites(19, world.idp) });
      await sleep(1000);
      const since = Date.now();
      const s = await restartLater(earlier, start);
      await signInTo(s, world, ['new']);
      await clearCookiesSince(s, since);
      await s.command('getState');
      await quit(s);
      const { connections } = await stored(await start(), world);
      expect([connections.length, connections.join()]).toEqual([21, expect.not.stringContaining('new')]);
    }),
  );

  test('what a later build has stored outlasts a run of this one', FULL_ONLY, () =>
    withLastingProfile(name, async (start, world) => {
      const key = `default|site|${world.rp}`;
      const later = { version: 7, later: ['thing'] };
      const first = await start();
      const items = { settings: { ...later, strict: true, autoReauthn: false }, [key]: later };
      await first.inExtension(({ storage }, all) => storage.local.set(all), items);
      await quit(first);
      const second = await start();
      expect(await second.fedcm.setSettings({ strict: false })).toMatchObject({ autoReauthn: false });
      await signInTo(second, world, ['rp']);
      await quit(second);
      expect(await (await start()).inExtension(({ storage }) => storage.local.get(null))).toMatchObject({
        settings: { ...later, strict: false, autoReauthn: false },
        [key]: { ...later, connections: [{ accountId: 'alice' }] },
      });
    }),
  );

  test(
    "an imported connection goes with its site's cookies, and the site leaves the log",
    firefoxInFullOnly(name),
    () =>
      withLastingProfile(name, async (start, world) => {
        const first = await start();
        await signInTo(first, world, ['rp', 'other']);
        const text = await first.command('exportState');
        await first.command('resetState');
        expect(await markersIn(first)).toEqual([]);
        await first.command('importState', { text });
        await clearCookies(first, hostOf(world.rp));
        const log = await first.command('getLog');
        expect(log.map(({ origin }) => origin)).toEqual([world.idp, world.origin('other')]);
        await quit(first);

        const t = await (await start()).newTab(world);
        await t.page.goto(t.rp);
        await (await t.get({ mediation: 'silent' })).fails('NetworkError', 'silent-not-possible');
        await t.page.goto(world.origin('other'));
        expect(await (await t.get({ mediation: 'silent' })).result()).toMatchObject({ isAutoSelected: true });
      }),
  );

  test('a provider that was cleared or never visited gets no cookie of ours', FULL_ONLY, () =>
    withLastingProfile(name, async (start, world) => {
      const first = await start();
      const t = await signInTo(first, world, ['www.shop']);
      expect(await markedHosts(first, world)).toEqual(['idp.test', 'www.shop.test']);
      await clearCookies(first, hostOf(world.idp));
      world.serve('/accounts', { status: 401 });
      await t.page.goto(world.origin('news'));
      await first.hideAutomation(t);
      for (const idp of [world.idp, world.origin('unseen')])
        await (await t.get({ providers: [t.provider({}, idp)] })).fails('NetworkError', 'idp-no-cookies');
      await quit(first);
      const s = await start();
      expect(await stored(s, world)).toEqual({ logins: [], connections: [] });
      const cookies = await s.inExtension((api) => api.cookies.getAll({}));
      expect(world.normalize(cookies.map(({ domain }) => domain))).toEqual(['www.shop.test']);
    }),
  );

  test('undoing "Reset all" for 2,000 sites holds up no call, and outlasts a crash', FULL_ONLY, () =>
    withLastingProfile(name, async (start, world) => {
      const first = await start();
      await store(first, { sites: manySites(2000, world.idp) });
      const removed = await first.command('remove', { removal: { command: 'resetState' } });
      const t = await first.newTab(world);
      await t.page.goto(t.rp);
      let isDone = false;
      const undoing = first.command('restore', { removed }).then(() => {
        isDone = true;
      });
      await expect.poll(async () => (await markersIn(first)).length, { interval: 5 }).toBeGreaterThan(0);
      await (await t.get({ mediation: 'silent' })).fails('NetworkError');
      expect(isDone).toBe(false);
      await undoing;
      await crash(first);

      const s = await start();
      await expect.poll(async () => (await markersIn(s)).length).toBeGreaterThanOrEqual(2001);
      expect((await stored(s, world)).connections).toHaveLength(2000);
      await expect.poll(() => s.inExtension(({ storage }) => storage.session.get('tended-at'))).not.toEqual({});
      await clearCookies(s, 'site1999.example');
      expect((await stored(s, world)).connections).toHaveLength(1999);
    }),
  );

  describe('right after a sign-in', () => {
    /** Signs in, lets `end` end the browser, and resolves to what is stored at the next start. */
    const stateAfter = (end, options) =>
      withLastingProfile(name, async (start, world) => {
        const first = await start(options);
        await (await first.newTab(world)).open();
        await stored(first, world);
        // That puts the provider's cookies on disk, as they are for a user who logged in a while ago.
        await quit(first);
        const second = await start({ prefs: options?.prefs });
        await signInTo(second, world, ['rp']);
        await end(second, world);
        return stored(await start(), world);
      });
    const logins = ['https://idp.test logged-in'];

    test('a crash keeps the connection', FULL_ONLY, async () => {
      // Firefox needs half a second to save a cookie.
      const end = (s) => sleep(name === 'firefox' ? 1500 : 0).then(() => crash(s));
      expect(await stateAfter(end)).toEqual({ logins, connections: ['https://rp.test https://idp.test'] });
    });

    test("clearing the site's cookies and quitting drops it", FULL_ONLY, async () => {
      const clearAndQuit = (s, world) => clearCookies(s, hostOf(world.rp)).then(() => quit(s));
      expect(await stateAfter(clearAndQuit)).toEqual({ logins, connections: [] });
    });

    test('a browser that clears cookies as it quits drops everything', FULL_ONLY, async () => {
      const preferences = { default_content_setting_values: { cookies: SESSION_ONLY } };
      const prefs = { 'privacy.sanitize.sanitizeOnShutdown': true };
      expect(await stateAfter(quit, { preferences, prefs })).toEqual({ logins: [], connections: [] });
    });
  });
});

describe.runIf(BROWSERS.includes('chromium'))('chromium', () => {
  test('deleting cookies on close spares the connection of two hosts that have an exception', FULL_ONLY, () =>
    withLastingProfile('chromium', async (start, world) => {
      const idp = world.origin('login.idp');
      world.serve('/.well-known/web-identity', { json: { provider_urls: [`${idp}/config.json`] } });
      const allowed = [world.origin('www.shop'), idp].map((origin) => [`${hostOf(origin)},*`, { setting: 1 }]);
      const first = await start({
        preferences: {
          default_content_setting_values: { cookies: SESSION_ONLY },
          content_settings: { exceptions: { cookies: Object.fromEntries(allowed) } },
        },
      });
      await signInTo(first, world, ['www.shop', 'shop', 'news'], idp);
      await quit(first);
      const s = await start();
      expect(await connectedSites(s, world)).toEqual(['www.shop']);
      expect(await markedHosts(s, world)).toEqual(['login.idp.test', 'www.shop.test']);
    }),
  );

  test('quitting while a marker is not yet saved leaves no listener that every cookie would wake', FULL_ONLY, () =>
    withLastingProfile('chromium', async (start, world, folder) => {
      const first = await start();
      await signInTo(first, world, ['rp']);
      await quit(first);
      const s = await start();
      await connectedSites(s, world);
      const t = await s.newTab(world);
      await t.page.goto(t.rp);
      await s.background.sleep();
      await t.page.evaluate("document.cookie = 'a=1'");
      await sleep(1000);
      expect(await s.background.isRunning()).toBe(false);
      await quit(s);
      expect(readFileSync(join(folder, 'Default', 'Preferences'), 'utf8')).not.toContain('cookies.onChanged');
    }),
  );

  test("an incognito window's options page has its own state, and leaves the normal one alone", FULL_ONLY, () =>
    withLastingProfile('chromium', async (start, world) => {
      const install = (browser) => installForPrivate('chromium', browser);
      const s = await start({ install });
      await s.fedcm.setSettings({ revealSecrets: true });
      await signInTo(s, world, ['rp']);
      const text = await s.command('exportState');

      const t = await openPrivate(s, world, '/private');
      await t.open({ idps: [world.origin('secret')] });
      await t.page.goto(`${s.origin}/options.html#state`);
      const send = (message) => t.page.evaluate((sent) => chrome.runtime.sendMessage(sent), message);
      await expect.poll(() => textOf(t.page)).toMatch(/state of incognito windows.*secret/s);
      expect(await textOf(t.page)).not.toContain(world.rp);
      for (const message of [
        { command: 'importState', text },
        { command: 'exportState' },
        { command: 'setSettings', change: { revealSecrets: false } },
        { command: 'resetOrigin', profile: 'default', origin: world.rp },
      ])
        expect(await send(message)).toEqual({ error: expect.stringContaining('Use a normal window') });
      await click(t.page, '[name="reset-all"]');
      await sleep(600);
      await click(t.page, '[name="reset-all"]');
      await expect.poll(() => textOf(t.page)).toContain('Reset all state, which removed 1 login status');
      await click(t.page, '[name="undo"]');
      await expect.poll(() => textOf(t.page)).toContain('secret');
      await quit(s);
      expect(await (await start({ install })).command('exportState')).toBe(text);
    }),
  );
});

test.runIf(BROWSERS.includes('firefox'))(
  'firefox: under "Never remember history", "Reset all" takes what was stored before, and can be undone',
  FULL_ONLY,
  () =>
    withLastingProfile('firefox', async (start, world) => {
      const install = (browser) => installForPrivate('firefox', browser);
      const first = await start({ install });
      await signInTo(first, world, ['rp']);
      await quit(first);
      const s = await start({ install, prefs: { 'browser.privatebrowsing.autostart': true } });
      const onDisk = async () => Object.keys(await s.inExtension(({ storage }) => storage.local.get(null))).sort();
      const before = await onDisk();
      expect(await markersIn(s, 'firefox-default')).toHaveLength(2);
      const removed = await s.command('remove', { removal: { command: 'resetState' } });
      expect([await onDisk(), await markersIn(s, 'firefox-default')]).toEqual([['settings'], []]);
      await s.command('restore', { removed });
      expect([await onDisk(), await stored(s, world)]).toEqual([before, { logins: [], connections: [] }]);
    }),
);
