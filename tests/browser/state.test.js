import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { withLastingProfile } from '../harness/lasting-profile.js';
import { BROWSERS } from '../harness/launch.js';
import { test } from '../harness/pool.js';
import { reached } from '../harness/reached-codes.js';
import { clearCookies, stored } from '../harness/state.js';
import { FULL_ONLY } from '../harness/suite.js';
import { html, loadImage, PNG, script } from '../harness/world.js';

inEachBrowser(
  (it) => {
    async function connectTwo(t, world) {
      const other = world.origin('other');
      t.idp = world.origin('accounts.idp');
      world.serve('/.well-known/web-identity', { json: { provider_urls: [t.provider().configURL] } });
      await t.open({ idps: [t.idp, other] });
      await t.signIn();
      await t.signIn({ providers: [t.provider({}, other)] });
    }
    const OTHER = { logins: ['https://other.test logged-in'], connections: ['https://rp.test https://other.test'] };
    const BOTH = {
      logins: ['https://accounts.idp.test logged-in', ...OTHER.logins],
      connections: ['https://rp.test https://accounts.idp.test', ...OTHER.connections],
    };

    it('clearing all cookies clears login status and connections', async (t, world, s) => {
      await connectTwo(t, world);
      expect(await stored(s, world)).toEqual(BOTH);
      await s.background.sleep();
      await clearCookies(s);
      await (await t.get({ mediation: 'silent' })).fails('NetworkError', 'silent-not-possible');
      expect(await stored(s, world)).toEqual({ logins: [], connections: [] });
    });

    it.logic("clearing one site's cookies reaches its subdomains, and no other site", async (t, world, s) => {
      await connectTwo(t, world);
      await clearCookies(s, new URL(world.idp).host);
      expect(await stored(s, world)).toEqual(OTHER);
      await clearCookies(s, new URL(t.rp).host);
      expect(await stored(s, world)).toEqual({ ...OTHER, connections: [] });
    });

    it.logic('a reset takes the marker cookies with it, but not those of other sites', async (t, world, s) => {
      const markers = async () => {
        const cookies = await s.inExtension(({ cookies }) => cookies.getAll({ name: 'fedcm-mediator-marker' }));
        const hosts = cookies.map(({ domain }) => domain).filter((host) => host.endsWith(`-${world.id}.test`));
        return world.normalize(hosts).sort();
      };
      await connectTwo(t, world);
      await s.command('resetOrigin', { profile: 'default', origin: t.idp });
      expect(await markers()).toEqual(['other.test', 'rp.test']);
      expect(await stored(s, world)).toEqual(OTHER);
      await s.fedcm.resetState();
      expect(await markers()).toEqual([]);
    });

    it.chromium("a site's own cookie changes take no connection, and it never sees the marker", async (t, world, s) => {
      await connectTwo(t, world);
      const expired = ['none', 'lax', 'strict', 'unspecified', 'fedcm-mediator-marker'].map(
        (name) => `${name}=; Max-Age=0; Path=/; Secure`,
      );
      world.serve(`${t.idp}/logout`, html('', { 'Set-Cookie': expired }));
      await t.page.goto(`${t.idp}/logout`);
      expect(await t.page.evaluate('document.cookie')).toBe('');
      expect(await stored(s, world)).toEqual({ ...BOTH, logins: OTHER.logins });
      expect(JSON.stringify(world.requests)).not.toContain('marker');
    });

    it("a provider's Clear-Site-Data takes its login status and its connections", async (t, world, s) => {
      await connectTwo(t, world);
      world.serve(`${t.idp}/logout`, html('', { 'Clear-Site-Data': '"cookies"' }));
      await t.page.goto(`${t.idp}/logout`);
      await expect.poll(() => stored(s, world)).toEqual(OTHER);
    });

    it.logic('a script that clears all cookies gets a first visit, whatever held it back', async (t, world, s) => {
      const unseen = world.origin('unseen');
      world.serve(`${unseen}/accounts`, { status: 401 });
      await t.open();
      await t.fedcm.setLoginStatus(world.origin('set'), 'logged-in');
      await (await t.get({ providers: [t.provider({}, unseen)] })).fails('NetworkError');
      const call = await t.get();
      await t.dismiss();
      await call.result();
      await clearCookies(s);
      await t.open({ status: '' });
      await t.signIn();
      expect((await stored(s, world)).logins).toEqual(['https://idp.test logged-in']);
    });

    it.logic("an answer that ends the provider's last cookie stays in the log", async (t, world) => {
      world.serve('/assertion', { status: 500, headers: { 'Clear-Site-Data': '"cookies"' } });
      await t.open();
      const call = await t.get();
      await t.select();
      await t.dismiss('Error');
      await call.fails('IdentityCredentialError', 'assertion-http-error');
    });

    const OUT = { 'Set-Login': 'logged-out' };
    const WAKERS = {
      'a fetch': "fetch('/out')",
      'an image': loadImage('/out'),
      'setStatus()': "navigator.login.setStatus('logged-out')",
    };
    for (const [name, code] of Object.entries(WAKERS)) {
      it(`${name} counts while the background is asleep, for a call right after it`, async (t, world, s) => {
        world.serve('/out', { type: 'image/png', body: PNG, headers: OUT });
        await t.open({ url: `${t.idp}/` });
        expect((await stored(s, world)).logins).toEqual(['https://idp.test logged-in']);
        await s.background.sleep();
        const call = await t.call(`${code}.then(() => navigator.credentials.get(${JSON.stringify(t.options())}))`);
        await call.fails('NetworkError', 'idp-logged-out');
        expect(world.fedcmRequests).toEqual([]);
      });
    }

    it('images are watched on the sites that have a login status, and nowhere else', async (t, world, s) => {
      const logOutByImage = async (origin) => {
        world.serve(`${origin}/out`, { type: 'image/png', body: PNG, headers: OUT });
        await t.page.goto(origin);
        await t.page.evaluate(loadImage(`/out?${world.requests.length}`));
        return (await s.command('getState'))[0].logins.find((login) => login.origin === origin)?.status;
      };
      await t.fedcm.setLoginStatus('https://[::1]', 'logged-in');
      for (const origin of [world.origin('deep.www.idp'), 'https://localhost', 'https://127.0.0.1']) {
        world.claim(new URL(origin).host);
        await t.fedcm.setLoginStatus(origin, 'logged-in');
        expect(await logOutByImage(origin), origin).toBe('logged-out');
      }
      expect(await logOutByImage(world.origin('unrelated'))).toBeUndefined();
    });

    it("a busy page's first script cannot outrun its own response headers", async (t, world) => {
      const call = `track(navigator.credentials.get(${JSON.stringify(t.options())}))`;
      const busy = Array.from({ length: 100 }, (_, index) => `<img src="/${index}.png">`).join('');
      await t.open();
      for (const [headers, code] of [
        [{ 'Content-Security-Policy': "connect-src 'none'" }, 'csp-connect-src'],
        [OUT, 'idp-logged-out'],
      ]) {
        world.serve(`/${code}`, html(`${busy}<script>${call}</script>`, headers));
        await t.page.goto(`${t.idp}/${code}`);
        await t.tracked(0).fails('NetworkError', code);
      }
      expect(world.fedcmRequests).toEqual([]);
    });

    it.firefox('setStatus() counts when the page leaves at once', async (t, world, s) => {
      world.serve('/bye', script(`navigator.login.setStatus('logged-out'); location = '${t.rp}';`));
      await t.open();
      await t.page.evaluate(`setTimeout(() => { location = '${t.idp}/bye'; })`);
      await expect.poll(async () => (await stored(s, world)).logins).toEqual(['https://idp.test logged-out']);
    });

    it.chromium('a page that a service worker fetches keeps its Set-Login and its policy', async (t, world, s) => {
      world.serve('/worker.js', {
        type: 'text/javascript',
        body: 'onfetch = (event) => event.respondWith(fetch(event.request.url))',
      });
      world.serve('/app', html('', { ...OUT, 'Content-Security-Policy': "connect-src 'none'" }));
      await t.open({ url: `${t.idp}/` });
      await t.page.evaluate(
        "navigator.serviceWorker.register('/worker.js').then(() => navigator.serviceWorker.ready).then(() => {})",
      );
      await t.page.goto(`${t.idp}/app`);
      expect(await t.page.evaluate('navigator.serviceWorker.controller !== null')).toBe(true);
      await (await t.get()).fails('NetworkError', 'csp-connect-src');
      expect((await stored(s, world)).logins).toEqual(['https://idp.test logged-out']);
    });

    it.firefox('a page from the cache, fresh or revalidated, keeps its policy', async (t, world, s) => {
      for (const control of ['max-age=600', 'no-cache']) {
        const url = `${t.rp}/${control}`;
        const headers = { ETag: '"1"', 'Cache-Control': control, 'Content-Security-Policy': "connect-src 'none'" };
        world.serve(url, (request) => (request.headers['if-none-match'] ? { status: 304 } : html('', headers)));
        await t.page.goto(url);
        const again = await s.newTab(world);
        await again.page.goto(url);
        await (await again.get()).fails('NetworkError', 'csp-connect-src');
      }
    });

    it.logic('damaged records do not take the others with them', async (t, world, s) => {
      await connectTwo(t, world);
      await s.inExtension(
        async ({ storage }, rp, idpSite) => {
          const key = `default|site|${rp}`;
          const site = (await storage.local.get(key))[key];
          site.connections[0].accountId = 7;
          const { settings } = await storage.local.get('settings');
          const damaged = {
            [key]: { ...site, dismissals: 'x' },
            [`default|logins|${idpSite}`]: 'junk',
            'default|site|junk': { version: 1 },
          };
          await storage.local.set({ ...damaged, 'default|markers|': [1], settings: { ...settings, mediate: 4 } });
        },
        t.rp,
        new URL(world.idp).host,
      );
      await s.background.sleep();
      expect(await stored(s, world)).toEqual(OTHER);
      expect(await s.fedcm.setSettings({})).toMatchObject({ mediate: 'always', rejectionDelay: false });
      await t.signIn();
      expect(await stored(s, world)).toEqual(BOTH);
    });
  },
  { isolateSites: true, windowless: true },
);

test('node: with storage full a sign-in works, and says so', async ({ pool }) => {
  const s = await pool.session('node');
  await s.inExtension(({ storage }) => {
    storage.local.set = () => Promise.reject(new Error('The quota is exceeded.'));
  });
  const t = await s.newTab();
  await t.open();
  await t.signIn();
  expect(JSON.stringify(await s.fedcm.getLog())).toContain('storage-write-failed');
  reached('storage-write-failed');
  expect(await (await t.get({ mediation: 'silent' })).result()).toMatchObject({ isAutoSelected: true });
});

test.for(BROWSERS)('%s: with storage full a sign-in works, says so, and loses nothing', FULL_ONLY, (name) =>
  withOwnBrowser(name, async (start) => {
    const s = await start({ prefs: { 'dom.quotaManager.temporaryStorage.fixedLimit': 4096 } });
    const first = await s.newTab();
    await first.open();
    await first.signIn();
    const t = await s.newTab();
    // Firefox always has room for a small record. This makes the site's too large to be written again.
    const connection = { rp: t.rp, idp: t.world.origin('other'), accountId: randomBytes(900_000).toString('base64') };
    await s.inExtension(({ storage }, items) => storage.local.set(items), {
      [`default|site|${t.rp}`]: { version: 2, connections: [{ ...connection, lastUsed: 1 }] },
    });
    await s.inExtension(async ({ storage }) => {
      const noise = (size) =>
        Array.from({ length: Math.ceil(size / 36) }, () => crypto.randomUUID())
          .join('')
          .slice(0, size);
      for (let [size, index] = [2 ** 20, 0]; size >= 1; index++) {
        await storage.local.set({ [`f${index}`]: noise(size) }).catch(() => {
          size = Math.floor(size / 4);
        });
      }
    });
    await t.open();
    await t.signIn();
    expect(JSON.stringify(await s.fedcm.getLog())).toContain('storage-write-failed');
    reached('storage-write-failed');
    for (const tab of [t, first])
      expect(await (await tab.get({ mediation: 'silent' })).result()).toMatchObject({ isAutoSelected: true });
  }),
);

test.for(BROWSERS)('%s: state and settings outlast a restart of the browser', FULL_ONLY, async (name) => {
  await withLastingProfile(name, async (start, world) => {
    const [gone, off] = [world.origin('gone'), world.origin('off')];
    const before = await start();
    const first = await before.newTab(world);
    await first.open({ idps: [gone], status: 'logged-out' });
    await first.open();
    await first.signIn();
    await before.fedcm.setSettings({ disabledOrigins: [off] });
    await sleep(200);
    await before.browser.close();

    const t = await (await start()).newTab(world);
    await t.page.goto(t.rp);
    await (await t.get({ providers: [t.provider({}, gone)] })).fails('NetworkError', 'idp-logged-out');
    expect(await (await t.get({ mediation: 'silent' })).result()).toMatchObject({
      token: 'token of alice',
      isAutoSelected: true,
    });
    world.serve('/out.png', { type: 'image/png', body: PNG, headers: { 'Set-Login': 'logged-out' } });
    await t.page.goto(t.idp);
    await t.page.evaluate(loadImage('/out.png'));
    await (await t.get()).fails('NetworkError', 'idp-logged-out');
    await t.page.goto(off);
    expect(await t.page.evaluate("'IdentityCredential' in window")).toBe(false);
  });
});
