// Device-bound sessions (https://w3c.github.io/webappsec-dbsc/), which only Chromium has, beside its own FedCM.
import { describe, expect } from 'vitest';
import { pickFirst } from '../harness/as-person.js';
import { withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { nativeDriver } from '../harness/native-driver.js';
import { click } from '../harness/pages.js';
import { test } from '../harness/pool.js';
import { installForPrivate, openPrivate } from '../harness/private.js';
import { FULL_ONLY } from '../harness/suite.js';
import { Tab } from '../harness/tab.js';
import { html, redirect } from '../harness/world.js';

const FEATURES = '--enable-features=DeviceBoundSessions,EnableBoundSessionCredentialsSoftwareKeysForManualTesting';
const ATTRIBUTES = 'Path=/; Secure; HttpOnly; SameSite=None';
const RUN_OUT = { 'Set-Cookie': `short=; Max-Age=0; ${ATTRIBUTES}` };

/** Makes the provider want a short cookie, which counts up with each refresh. Its accounts answer ends that cookie. */
function serveBoundSession(world) {
  let issued = 0;
  const issue = () => ({
    headers: { 'Set-Cookie': `short=${++issued}; Max-Age=600; ${ATTRIBUTES}` },
    json: {
      session_identifier: 'session',
      refresh_url: '/refresh',
      // Chromium's own FedCM requests have an opaque origin, which no other pattern matches.
      allowed_refresh_initiators: ['*'],
      scope: { origin: world.idp, include_site: false },
      credentials: [{ type: 'cookie', name: 'short', attributes: ATTRIBUTES }],
    },
  });
  const guarded = (headers) => (request) =>
    request.headers.cookie?.includes('short=') ? { ...world.standard(request), headers } : { status: 401, json: {} };
  world.serve('/bind', html('', { 'Secure-Session-Registration': '(ES256);path="/register";challenge="first"' }));
  world.serve('/register', issue);
  world.serve('/refresh', ({ headers }) =>
    headers['secure-session-response']
      ? issue()
      : { status: 403, body: '', headers: { 'Secure-Session-Challenge': '"next";id="session"' } },
  );
  world.serve('/run-out', redirect(world.rp, RUN_OUT));
  world.serve('/accounts', guarded(RUN_OUT));
  world.serve('/assertion', guarded());
}

/** Leaves the tab on the site, with a session whose short cookie has run out. */
async function bindSession(t) {
  serveBoundSession(t.world);
  const cdp = await t.page.createCDPSession();
  const bound = new Promise((resolve) => cdp.once('Network.deviceBoundSessionEventOccurred', resolve));
  await cdp.send('Network.enable');
  await cdp.send('Network.enableDeviceBoundSessions', { enable: true });
  await t.open({ url: `${t.idp}/bind` });
  expect(await bound).toMatchObject({ creationEventDetails: { fetchResult: 'Success' } });
  await t.page.goto(`${t.idp}/run-out`);
}

/** Signs in, and resolves to all that the provider got meanwhile. The order is by path, since some go in parallel. */
async function requestsOfSignIn(t, signIn = () => t.signIn()) {
  const before = t.world.requests.length;
  await signIn();
  // A refresh is Chromium's own request, and it picks the cookies.
  const summary = ({ url, headers }) => [new URL(url).pathname, url.endsWith('/refresh') ? undefined : headers.cookie];
  const sent = t.world.requests.slice(before).filter(({ url }) => url.startsWith(t.idp));
  return sent.map((request) => summary(request).join(' ').trim()).sort();
}

const argumentsFor = ({ server }) => [FEATURES, server.trustArgument];

/** Resolves to the outcome of `run` under the extension, which must be that under Chromium's own FedCM. */
async function asInChromium(pool, run) {
  const args = argumentsFor(pool);
  const page = await (await pool.native(args)).browser.newPage();
  const native = await run(new Tab(page, pool.server.newWorld(), await nativeDriver(page), true));
  await page.close();
  const session = await pool.session('chromium', { args });
  expect(await run(await session.newTab())).toEqual(native);
  await session.reset();
  return native;
}

const WITHOUT_COOKIES = ['/.well-known/web-identity', '/config.json', '/metadata'];
const PLAIN = [...WITHOUT_COOKIES, '/accounts none=1', '/assertion none=1'].sort();
/** Each refresh takes two requests, the first for its challenge. */
const REFRESHED = [
  ...WITHOUT_COOKIES,
  ...Array(4).fill('/refresh'),
  '/accounts none=1; short=2',
  '/assertion none=1; short=3',
].sort();

describe.runIf(BROWSERS.includes('chromium'))('device-bound sessions', FULL_ONLY, () => {
  test('a short cookie that has run out is renewed for the accounts, and again for the token', async ({ pool }) => {
    const sent = await asInChromium(pool, (t) => bindSession(t).then(() => requestsOfSignIn(t)));
    expect(sent).toEqual(REFRESHED);
  });

  test('a provider without one gets no further request', async ({ pool }) => {
    expect(await asInChromium(pool, (t) => t.open().then(() => requestsOfSignIn(t)))).toEqual(PLAIN);
  });

  test("nor does it in incognito, or with the background's cache turned off", () =>
    withOwnBrowser('chromium', async (start, server) => {
      const s = await start({
        args: argumentsFor({ server }),
        install: (browser) => installForPrivate('chromium', browser),
      });
      const t = await s.newTab();
      await t.open();
      const cdp = await s.browser.target().createCDPSession();
      const { targetInfos } = await cdp.send('Target.getTargets');
      const worker = await cdp.connection().createSession(targetInfos.find(({ type }) => type === 'service_worker'));
      await worker.send('Network.enable');
      await worker.send('Network.setCacheDisabled', { cacheDisabled: true });
      expect(await requestsOfSignIn(t)).toEqual(PLAIN);
      await s.expectNothingLeft();

      const incognito = await openPrivate(s, server.newWorld(), '/private');
      await incognito.open();
      // The driver does not see the incognito background.
      async function signInByHand() {
        const call = await incognito.get({ mode: 'active' });
        await click(await s.dialogPage(), '[data-action="continue"]');
        expect(await call.result()).toMatchObject({ token: 'token of alice' });
      }
      expect(await requestsOfSignIn(incognito, signInByHand)).toEqual(PLAIN);
    }));

  test("the site's button signs a person in whose only cookie has run out", async ({ pool }) => {
    const s = await pool.session('chromium', { args: argumentsFor(pool) });
    const t = await s.newTab();
    t.world.serve('/session', redirect('/bind', { 'Set-Login': 'logged-in' }));
    await bindSession(t);
    await s.hideAutomation(t);
    const call = await t.get({ mode: 'active' });
    await pickFirst(s);
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
    await s.reset();
  });
});
