// Odd lines are left to tests/differential/cookies.test.js.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { inFirefoxChrome } from '../harness/background.js';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY } from '../harness/suite.js';
import { Tab } from '../harness/tab.js';
import { ALICE, redirect, WELL_KNOWN } from '../harness/world.js';

const NONE = 'SameSite=None; Secure';
const utf8 = (text) => Buffer.from(text).toString('latin1');
const setting = (lines) => ({
  body: Buffer.from(JSON.stringify({ accounts: [ALICE] })),
  headers: { 'Set-Cookie': lines },
});
const lastCookie = (world, url) => world.received(url).at(-1).headers.cookie;
const jarOf = (s, origin) =>
  s.inExtension(
    async ({ cookies }, domain) => (await cookies.getAll({ domain })).map(({ name }) => name),
    new URL(origin).host,
  );

function behindPassword(world, paths) {
  const challenge = { status: 401, body: '', cors: false, headers: { 'WWW-Authenticate': 'Basic realm="staging"' } };
  const extra = {
    '/accounts': { headers: { 'Set-Cookie': ['fresh-lax=1; Secure; SameSite=Lax', `fresh=1; ${NONE}`] } },
  };
  for (const path of paths)
    world.serve(path, (request) =>
      request.headers.authorization ? { ...world.standard(request), ...extra[path] } : challenge,
    );
}

inEachBrowser(
  (it, name) => {
    it.logic('a subdomain cannot give its site a __Host- cookie', async (t, world) => {
      t.idp = world.origin('user.site');
      world.serve(
        `${t.idp}/accounts`,
        setting(`__Host-session=x; ${NONE}; Path=/; Domain=${new URL(world.origin('site')).host}`),
      );
      await t.page.goto(t.idp);
      await t.signIn();
      await t.expectWarning('set-cookie-ignored', '__Host-');
      await t.page.goto(world.origin('site'));
      expect(lastCookie(world, world.origin('site'))).toBeUndefined();
    });

    it.firefox(
      'UTF-8 goes both ways byte for byte, and ended cookies and those of another path stay',
      async (t, world) => {
        const lines = [utf8('who=Łukasz'), utf8('also=Zoë'), 'short=1; Max-Age=1', 'deep=1; Path=/accounts/'];
        world.serve('/session', redirect(t.rp, { 'Set-Cookie': lines.map((line) => `${line}; ${NONE}`) }));
        world.serve('/accounts', setting(utf8(`new=Åsa🍪; ${NONE}`)));
        await t.open();
        await sleep(2000);
        await t.signIn();
        expect(lastCookie(world, '/accounts')).toBe(utf8('who=Łukasz; also=Zoë'));
        await t.page.goto(`${t.idp}/page`);
        for (const path of ['/assertion', '/page'])
          expect(lastCookie(world, path)).toBe(utf8('who=Łukasz; also=Zoë; new=Åsa🍪'));
      },
    );

    it.firefox('a provider that floods its own cookies still counts as logged out', async (t, world) => {
      const junk = Array.from({ length: 400 }, (_, index) => `j${index}=1; ${NONE}`);
      world.serve('/accounts', { status: 401, headers: { 'Set-Cookie': junk } });
      await t.open({ url: `${t.idp}/` });
      await t.page.goto(t.rp);
      const call = await t.get();
      await t.dismiss('ConfirmIdpLogin');
      await call.fails('NetworkError');
      await t.page.goto(world.origin('other'));
      await (await t.get()).fails('NetworkError', 'idp-logged-out-by-failed-fetch');
    });

    it.logic('HTTP authentication on the config is named as the cause', async (t, world) => {
      behindPassword(world, ['/config.json']);
      await t.page.goto(t.rp);
      await (await t.get()).fails('NetworkError', 'http-authentication');
    });

    it('HTTP authentication on the endpoints works in Chromium, and is named in Firefox', async (t, world, s) => {
      behindPassword(world, ['/session', '/accounts', '/assertion']);
      await t.page.goto(
        `${t.idp.replace('//', '//demo:password@')}/session?${new URLSearchParams({ status: '', next: t.rp })}`,
      );
      await t.page.goto(t.rp);
      if (name === 'firefox') return (await t.get()).fails('NetworkError', 'http-authentication');
      await t.signIn();
      const cookies = world.fedcmRequests
        .filter(({ headers }) => headers.authorization)
        .map(({ headers }) => headers.cookie);
      expect(cookies).toEqual(['none=1', 'none=1; fresh=1']);
      expect(await jarOf(s, t.idp)).not.toContain('fresh-lax');
    });

    it('a request whose headers could not be set leaves with no cookie at all, even when challenged', async (t, world, s) => {
      behindPassword(world, ['/accounts']);
      await t.open({ status: '' });
      await s.patchBackground(({ chrome, browser }) => {
        if (chrome.declarativeNetRequest) chrome.declarativeNetRequest.updateSessionRules = async (_, done) => done?.();
        else browser.webRequest.onBeforeSendHeaders.addListener = () => {};
      });
      await (await t.get()).fails('NetworkError', 'http-authentication');
      const sent = world.received('/accounts').map(({ headers }) => [headers['sec-fetch-dest'], headers.cookie]);
      expect(sent).toEqual([['empty', undefined]]);
    });

    it("a header rule that goes in mid-request lets none of the browser's own choice of cookies out", async (t, world, s) => {
      const dropRules = async ({ declarativeNetRequest: rules }) =>
        rules?.updateSessionRules({ removeRuleIds: (await rules.getSessionRules()).map(({ id }) => id) });
      world.serve('/accounts', async () => {
        await s.inExtension(dropRules);
        return { status: 401, body: '', headers: { 'WWW-Authenticate': 'Basic realm="staging"' } };
      });
      await t.open({ status: '' });
      await (await t.get()).fails('NetworkError', 'http-authentication');
      // Chromium repeats a challenged request, under a new rule.
      const cookies = world.received('/accounts').map(({ headers }) => headers.cookie);
      expect(cookies).toEqual(name === 'chromium' ? ['none=1', 'none=1'] : ['none=1']);
    });

    it('a well-known redirect to a URL with a fragment keeps its headers', async (t, world) => {
      const moved = `${world.origin('www.idp')}/moved`;
      world.serve(WELL_KNOWN, redirect(`${moved}#own`));
      world.serve(moved, { json: { provider_urls: [t.provider().configURL] } });
      await t.open();
      await t.signIn();
      const [{ headers }] = world.received(moved);
      expect(headers).toMatchObject({
        'sec-fetch-dest': 'webidentity',
        'sec-fetch-mode': 'no-cors',
        'sec-fetch-site': 'cross-site',
      });
      expect([headers.origin, headers.cookie]).toEqual([undefined, undefined]);
    });
  },
  { windowless: true },
);

/** A Chromium profile with the preferences that its settings page writes. */
function profileWith(profile) {
  const userDataDir = mkdtempSync(join(tmpdir(), 'fedcm-profile-'));
  onTestFinished(() => rmSync(userDataDir, { recursive: true, force: true, maxRetries: 5 }));
  mkdirSync(join(userDataDir, 'Default'));
  writeFileSync(join(userDataDir, 'Default/Preferences'), JSON.stringify({ profile }));
  return userDataDir;
}

async function expectNoCookies(s, world, { mayHaveMarker } = {}) {
  world.serve('/accounts', setting(`id=1; ${NONE}`));
  const t = await s.newTab(world);
  for (const rp of [t.rp, world.origin('other')]) {
    await t.page.goto(rp);
    await t.signIn();
  }
  expect(world.fedcmRequests.flatMap(({ headers }) => headers.cookie ?? [])).toEqual([]);
  // Firefox shows a block for one site only to a request, and so such a site has a marker.
  expect((await jarOf(s, t.idp)).filter((name) => !mayHaveMarker || name !== 'fedcm-mediator-marker')).toEqual([]);
  await t.expectWarning('cookies-blocked');
}

async function expectCookies(s, world) {
  world.serve('/accounts', setting(`id=1; ${NONE}`));
  const t = await s.newTab(world);
  await t.open();
  await t.signIn();
  expect(lastCookie(world, '/assertion')).toBe('none=1; id=1');
}

test.runIf(BROWSERS.includes('chromium'))(
  'chromium: blocking all cookies is honoured, and so is an exception',
  FULL_ONLY,
  () =>
    withOwnBrowser('chromium', async (start, server) => {
      const [blocked, allowed] = [server.newWorld(), server.newWorld()];
      const exceptions = { cookies: { [`${allowed.idp}:443,*`]: { setting: 1 } } };
      const userDataDir = profileWith({
        default_content_setting_values: { cookies: 2 },
        content_settings: { exceptions },
      });
      const s = await start({ userDataDir });
      await expectNoCookies(s, blocked);
      await expectCookies(s, allowed);
    }),
);

test.runIf(BROWSERS.includes('chromium'))(
  "chromium: one site's block is honoured, and that of third parties is not",
  () =>
    withOwnBrowser('chromium', async (start, server) => {
      const [blocked, allowed] = [server.newWorld(), server.newWorld()];
      const exceptions = { cookies: { [`[*.]${new URL(blocked.idp).host},*`]: { setting: 2 } } };
      const s = await start({
        userDataDir: profileWith({ cookie_controls_mode: 1, content_settings: { exceptions } }),
      });
      await expectNoCookies(s, blocked);
      await expectCookies(s, allowed);
    }),
);

test.runIf(BROWSERS.includes('firefox'))(
  'firefox: blocking all cookies is honoured, and that of third parties is not',
  FULL_ONLY,
  () =>
    withOwnBrowser('firefox', async (start, server) => {
      const s = await start();
      const setBehavior = (value) =>
        inFirefoxChrome(s.browser, `Services.prefs.setIntPref('network.cookie.cookieBehavior', ${value})`);
      await setBehavior(2);
      await expectNoCookies(s, server.newWorld());
      await setBehavior(1);
      await expectCookies(s, server.newWorld());
    }),
);

test.runIf(BROWSERS.includes('firefox'))("firefox: one site's block is honoured, in a container too", () =>
  withOwnBrowser('firefox', async (start, server) => {
    const s = await start({ prefs: { 'network.cookie.cookieBehavior': 5 } });
    const block = ({ idp }) =>
      inFirefoxChrome(
        s.browser,
        `Services.perms.addFromPrincipal(
          Services.scriptSecurityManager.createContentPrincipalFromOrigin('${idp}'), 'cookie', Ci.nsICookiePermission.ACCESS_DENY)`,
      );
    const never = server.newWorld();
    await block(never);
    await expectNoCookies(s, never, { mayHaveMarker: true });
    await expectCookies(s, server.newWorld());

    for (const context of [s.browser, await s.browser.createBrowserContext()]) {
      const t = new Tab(await context.newPage(), server.newWorld(), s.fedcm);
      await t.open();
      await t.signIn();
      expect(lastCookie(t.world, '/assertion')).toBe('none=1');
      await block(t.world);
      const before = t.world.requests.length;
      await t.signIn();
      expect(t.world.requests.slice(before).flatMap(({ headers }) => headers.cookie ?? [])).toEqual([]);
      expect(t.world.requests.filter(({ url }) => /[\da-f-]{36}$/.test(url))).toEqual([]);
    }
    expect(await s.inExtension(({ cookies }) => cookies.getAll({ name: 'fedcm-mediator-test' }))).toEqual([]);
  }),
);
