import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inFirefoxChrome } from '../harness/background.js';
import { withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { click, textOf, waitFor } from '../harness/pages.js';
import { installForPrivate, openPrivate } from '../harness/private.js';
import { filesHolding, readPlain } from '../harness/profile-files.js';
import { reached } from '../harness/reached-codes.js';
import { FULL_ONLY } from '../harness/suite.js';
import { Tab } from '../harness/tab.js';
import { ALICE, BOB, html, loadImage, PNG, redirect, script } from '../harness/world.js';

/** The provider lists whoever its cookie names, and its login page logs in Bob. */
function cookieProvider(world) {
  const cookie = (user) => ({ 'Set-Cookie': `user=${user}; SameSite=None; Secure; Path=/` });
  world.serve('/session', redirect(world.rp, { ...cookie('alice'), 'Set-Login': 'logged-in' }));
  world.serve('/accounts', ({ headers }) => ({
    json: { accounts: [ALICE, BOB].filter(({ id }) => headers.cookie?.includes(`user=${id}`)) },
  }));
  world.serve('/login', script('IdentityProvider.close()', { ...cookie('bob'), 'Set-Login': 'logged-in' }));
  world.serve('/assertion', (request) => ({
    ...world.standard(request),
    headers: { 'Set-Cookie': `last=${request.form.account_id}; SameSite=None; Secure` },
  }));
}

/** By the public hooks: Chromium's incognito background is out of the driver's sight. */
async function signInAsBob(t, s) {
  const { world } = t;
  await (await t.get({ mediation: 'silent' })).fails('NetworkError');
  const sent = world.received('/accounts').length;
  const call = await t.get({ mode: 'active' });
  await expect.poll(() => world.received('/accounts').length).toBe(sent + 2);
  await click(await s.dialogPage(), '[data-action="continue"]');
  expect(await call.result()).toMatchObject({ token: 'token of bob' });
  expect(
    world
      .received('/accounts')
      .slice(sent)
      .map(({ headers }) => headers.cookie),
  ).toEqual([undefined, 'user=bob']);
  expect(world.received('/login').at(-1).headers.cookie).toBeUndefined();
  expect(await (await t.get({ mediation: 'silent' })).result()).toMatchObject({ token: 'token of bob' });
  expect(world.received('/accounts').at(-1).headers.cookie).toBe('user=bob; last=bob');
}

async function expectStillAlice(t) {
  expect(await (await t.get({ mediation: 'silent' })).result()).toMatchObject({ token: 'token of alice' });
  expect(t.world.received('/accounts').at(-1).headers.cookie).toBe('user=alice; last=alice');
}

const chromiumTargets = async ({ browser }) =>
  (await (await browser.target().createCDPSession()).send('Target.getTargets')).targetInfos;

/** Our window for a silent sign-in is a private window too, and closes a moment after its tab. */
async function expectSessionToEnd(s) {
  const countProfiles = async () => new Set((await chromiumTargets(s)).map((info) => info.browserContextId)).size;
  if (s.name === 'chromium') await expect.poll(countProfiles).toBe(1);
  await expect
    .poll(async () => JSON.stringify(await s.inExtension(({ storage }) => storage.session.get(null))))
    .not.toMatch(/private\||bob/);
}

/**
 * Firefox saves the filters of the listeners that a waking background adds early enough, which is a race. So this
 * notes every filter that Firefox is given, and resolves to a function that reads them.
 */
async function noteFirefoxFilters({ browser }) {
  await inFirefoxChrome(
    browser,
    `{
      const { ExtensionCommon } = ChromeUtils.importESModule('resource://gre/modules/ExtensionCommon.sys.mjs');
      const { prototype } = ExtensionCommon.EventManager;
      const { addListener } = prototype;
      const filters = (ExtensionCommon.notedFilters = []);
      prototype.addListener = function (listener, ...rest) {
        filters.push(JSON.stringify(rest));
        return addListener.call(this, listener, ...rest);
      };
      undefined;
    }`,
  );
  const read =
    "ChromeUtils.importESModule('resource://gre/modules/ExtensionCommon.sys.mjs').ExtensionCommon.notedFilters";
  return () => inFirefoxChrome(browser, `${read}.join()`);
}

/** A call that may prompt fetches the accounts, unless the provider is known to be logged out. */
async function logOutByImage(t) {
  t.world.serve('/out.png', { type: 'image/png', body: PNG, headers: { 'Set-Login': 'logged-out' } });
  await t.page.goto(t.idp);
  await t.page.evaluate(loadImage('/out.png'));
  const sent = t.world.fedcmRequests.length;
  await (await t.get()).fails('NetworkError');
  expect(t.world.fedcmRequests).toHaveLength(sent);
}

test.for(BROWSERS)('%s: a private window has its own cookies and state, and leaves nothing', async (name) => {
  const userDataDir = mkdtempSync(join(tmpdir(), 'fedcm-profile-'));
  await withOwnBrowser(name, async (start, server) => {
    const s = await start({ userDataDir, install: (browser) => installForPrivate(name, browser) });
    const readFilters = name === 'firefox' && (await noteFirefoxFilters(s));
    const normal = await s.newTab();
    cookieProvider(normal.world);
    await normal.open();
    await normal.signIn();
    const onDisk = () => s.inExtension(({ storage }) => storage.local.get(null));
    const [before, logged] = [await onDisk(), (await s.fedcm.getLog()).length];

    const secret = server.newWorld();
    cookieProvider(secret);
    const tabs = [await openPrivate(s, normal.world, '/private'), await openPrivate(s, secret, '/private')];
    for (const tab of tabs) await signInAsBob(tab, s);
    expect(await onDisk()).toEqual(before);
    expect(await s.fedcm.getLog()).toHaveLength(logged);

    await s.expectNothingLeft();
    await expect.poll(async () => (await s.pagesAt('/dialog.html')).length).toBe(0);
    if (name === 'firefox') await s.background.sleep();
    await logOutByImage(tabs[1]);
    for (const { page } of tabs) await page.close();
    await expectSessionToEnd(s);
    await signInAsBob(await openPrivate(s, normal.world, '/again'), s);
    await expectStillAlice(normal);
    if (readFilters) {
      expect(await readFilters()).toContain(`-${normal.world.id}.test`);
      expect(await readFilters()).not.toContain(`-${secret.id}.test`);
    }
    await s.browser.close();
    // That file is where filters are saved. It is JSON only if the search below can read it.
    if (name === 'firefox') JSON.parse(readPlain(join(userDataDir, 'addonStartup.json.lz4')));
    expect(filesHolding(userDataDir, `-${normal.world.id}.test`)).not.toEqual([]);
    expect(filesHolding(userDataDir, `-${secret.id}.test`)).toEqual([]);
  }).finally(() => rmSync(userDataDir, { recursive: true, force: true, maxRetries: 5 }));
});

test.for([
  ...BROWSERS.map((name) => [name, 'private window']),
  ...BROWSERS.filter((name) => name === 'firefox').map((name) => [name, 'container']),
])('%s: a provider that registers in a %s is known only there', FULL_ONLY, ([name, kind]) =>
  withOwnBrowser(name, async (start) => {
    const s = await start({ install: (browser) => installForPrivate(name, browser) });
    await s.fedcm.setSettings({ proposals: true });
    const normal = await s.newTab();
    const { world } = normal;
    const url = `${world.idp}/apart`;
    if (kind === 'container') await (await (await s.browser.createBrowserContext()).newPage()).goto(url);
    else await s.inExtension((api, url) => api.windows.create({ url, incognito: true }).then(() => {}), url);
    const apart = new Tab(await s.findPage(url), world, s.fedcm);
    await expect.poll(() => apart.page.evaluate('typeof track')).toBe('function');
    await apart.activate();
    const registering = await apart.call(`IdentityProvider.register('${world.idp}/config.json')`);
    await click(await s.dialogPage('RegisterIdp'), '[data-action="continue"]');
    expect(await registering.result()).toEqual({ value: true });

    const any = { providers: [{ configURL: 'any', clientId: 'client', fields: [] }] };
    await apart.page.goto(world.rp);
    const call = await apart.get(any);
    await click(await s.dialogPage(), '[data-action="continue"]');
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
    await normal.page.bringToFront();
    await normal.page.goto(world.rp);
    await (await normal.get(any)).fails('NetworkError', 'no-registered-provider');
    const onDisk = Object.keys(await s.inExtension(({ storage }) => storage.local.get(null)));
    expect(onDisk.filter((key) => key.includes('registrations'))).toEqual(
      kind === 'container' ? [expect.stringMatching(/^firefox-container/)] : [],
    );
  }),
);

test.for([
  ...BROWSERS.map((name) => [name, 'private window']),
  ...BROWSERS.filter((name) => name === 'firefox').map((name) => [name, 'container']),
])("%s: a provider's Clear-Site-Data in a %s takes only the cookies there", FULL_ONLY, ([name, kind]) =>
  withOwnBrowser(name, async (start) => {
    const s = await start({ install: (browser) => installForPrivate(name, browser) });
    const normal = await s.newTab();
    const { world } = normal;
    world.serve('/accounts', { json: { accounts: [ALICE] }, headers: { 'Clear-Site-Data': '"cookies"' } });
    await normal.open();

    const url = `${world.rp}/apart`;
    if (kind === 'container') await (await (await s.browser.createBrowserContext()).newPage()).goto(url);
    else await s.inExtension((api, url) => api.windows.create({ url, incognito: true }).then(() => {}), url);
    const apart = new Tab(await s.findPage(url), world, s.fedcm);
    await apart.open();
    const call = await apart.get({ mode: 'active' });
    await click(await s.dialogPage(), '[data-action="continue"]');
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
    expect(world.received('/accounts')[0].headers.cookie).toBe('none=1');

    for (const { page } of [apart, normal]) await page.goto(`${world.idp}/after`);
    const cookies = world.received('/after').map(({ headers }) => headers.cookie);
    expect(cookies).toEqual([undefined, expect.stringContaining('none=1')]);
  }),
);

test('firefox: a container has its own cookies, state and windows', () =>
  withOwnBrowser('firefox', async (start) => {
    const s = await start();
    const normal = await s.newTab();
    cookieProvider(normal.world);
    await normal.open();
    await normal.signIn();
    const contained = new Tab(await (await s.browser.createBrowserContext()).newPage(), normal.world, s.fedcm);
    await contained.page.goto(normal.rp);
    await signInAsBob(contained, s);
    await expectStillAlice(normal);
    const accounts = (await s.command('getState')).map(
      ({ profile, sites }) =>
        `${profile.replace(/\d+/, 'N')} ${sites[0].connections.map(({ accountId }) => accountId)}`,
    );
    expect(accounts).toEqual(['default alice', 'firefox-container-N bob']);

    // In the container the provider is only a third party, although it is open as a page outside.
    const { world } = normal;
    world.serve('/out', html('', { 'Set-Login': 'logged-out' }));
    world.serve('/worker.js', { type: 'text/javascript', body: "fetch('/out').then(() => fetch('/done'))" });
    await normal.page.goto(world.idp);
    await (await contained.embed(`${world.idp}/frame`)).evaluate(
      "void (window.worker = new SharedWorker('/worker.js'))",
    );
    await expect.poll(() => world.received('/done')).toHaveLength(1);
    expect((await s.command('getState')).map(({ logins }) => logins[0].status)).toEqual(['logged-in', 'logged-in']);
  }));

test.runIf(BROWSERS.includes('firefox'))(
  'firefox: in permanent private mode all works as in a normal window, in memory',
  FULL_ONLY,
  () =>
    withOwnBrowser('firefox', async (start) => {
      const s = await start({
        prefs: { 'browser.privatebrowsing.autostart': true },
        install: (browser) => installForPrivate('firefox', browser),
      });
      const readFilters = await noteFirefoxFilters(s);
      const t = await s.newTab();
      cookieProvider(t.world);
      await t.open();
      await t.signIn();
      await expectStillAlice(t);
      expect((await t.log()).map(({ api }) => api)).toEqual(['header', 'get', 'get']);
      expect(await s.command('getState')).toMatchObject([{ logins: [{ origin: t.idp }], sites: [{ origin: t.rp }] }]);
      expect(Object.keys(await s.inExtension(({ storage }) => storage.local.get(null)))).toEqual(['settings']);
      const popup = await s.openExtensionPage('/popup.html', { beside: t });
      await waitFor(popup, 'input[name="enabled"]:enabled');
      expect(await textOf(popup)).not.toContain('normal window');
      await s.background.sleep();
      await logOutByImage(t);
      expect(await readFilters()).toContain('"image"');
      expect(await readFilters()).not.toContain(`-${t.world.id}.test`);
    }),
);

test.runIf(BROWSERS.includes('chromium'))(
  "chromium: an off-the-record profile beside incognito gets nothing of incognito's",
  () =>
    withOwnBrowser('chromium', async (start, server) => {
      const s = await start({ install: (browser) => installForPrivate('chromium', browser) });
      const world = server.newWorld();
      cookieProvider(world);
      await s.inExtension(
        (api, url) => api.windows.create({ url, incognito: true }).then(() => {}),
        `${world.idp}/session`,
      );
      await s.findPage(`${world.rp}/`);
      // Like a Tor window's, a browser context is off the record and is not the incognito profile.
      const t = new Tab(await (await s.browser.createBrowserContext()).newPage(), world, s.fedcm);
      const printed = [];
      t.page.on('console', (message) => printed.push(message.text()));
      await t.page.goto(`${world.rp}/other`);
      await (await t.get({ mode: 'active' })).fails('NetworkError');
      await expect.poll(() => printed.join()).toMatch(/\[profile-out-of-reach\].*No window can be opened in it/s);
      reached('profile-out-of-reach');
      expect(world.fedcmRequests.flatMap(({ headers }) => headers.cookie ?? [])).toEqual([]);
      expect(world.received('/login')).toEqual([]);
    }),
);

test.runIf(BROWSERS.includes('chromium'))(
  'chromium: after a call, incognito can be closed and opened again at once, however slow the background is',
  FULL_ONLY,
  () =>
    withOwnBrowser('chromium', async (start, server) => {
      const s = await start({ install: (browser) => installForPrivate('chromium', browser) });
      const world = server.newWorld();
      cookieProvider(world);
      const first = await openPrivate(s, world, '/private');
      await first.open();
      // This call opens no window of ours, which would be the session's last.
      world.serve('/missing.json', { status: 404 });
      const providers = [first.provider({ configURL: `${world.idp}/missing.json` })];
      await (await first.get({ providers })).fails('NetworkError');
      expect(world.received('/missing.json')).toHaveLength(1);
      await logOutByImage(first);
      await s.background.stall(1500);
      await first.page.close();
      // This also asserts that the session begins with no cookie and no connection.
      await signInAsBob(await openPrivate(s, world, '/again'), s);
    }),
);

test.for(BROWSERS)('%s: a disconnect that a private page leaves behind keeps to its session', FULL_ONLY, (name) =>
  withOwnBrowser(name, async (start, server) => {
    const s = await start({ install: (browser) => installForPrivate(name, browser) });
    const normal = await s.newTab(server.newWorld());
    const { world } = normal;
    async function signInPrivately(path) {
      const tab = await openPrivate(s, world, path);
      // This also asserts that the session begins with no cookie and no connection.
      await signInAsBob(tab, s);
      return tab;
    }
    cookieProvider(world);
    await normal.open();
    await normal.signIn();
    const answer = Promise.withResolvers();
    world.serve('/disconnect', () => answer.promise);

    const { page } = await signInPrivately('/private');
    const call = `IdentityCredential.disconnect(${JSON.stringify(normal.provider({ accountHint: 'bob' }))})`;
    await page.evaluate(`void ${call}`);
    const sentCookies = () => world.received('/disconnect').map(({ headers }) => headers.cookie);
    await expect.poll(sentCookies).toEqual(['user=bob; last=bob']);
    await page.close();
    await expectSessionToEnd(s);
    answer.resolve({ json: { account_id: 'bob' }, headers: { 'Set-Cookie': 'late=1; SameSite=None; Secure' } });
    await signInPrivately('/again');
    await expectStillAlice(normal);
  }),
);
