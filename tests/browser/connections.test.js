// What the calls of different sites share on the way to one provider, and what they must not.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:tls';
import { extensionPath } from 'fedcm-mediator/automation';
import { expect, test } from 'vitest';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY } from '../harness/suite.js';
import { Tab } from '../harness/tab.js';
import { ALICE, PNG, redirect, WELL_KNOWN } from '../harness/world.js';

const never = () => undefined;
const withPicture = (picture, id = 'alice') => ({ ...ALICE, id, picture });
const inChromium = test.runIf(BROWSERS.includes('chromium'));

/** Makes each request's record name the socket that it came on. */
function noteSockets(world) {
  const handle = world.handle.bind(world);
  world.handle = (request, text, response) => {
    request.headers.socket = request.socket.remotePort;
    return handle(request, text, response);
  };
}

const socketsOf = (requests) => [...new Set(requests.map(({ headers }) => headers.socket))];
const hasCookies = ({ headers }) => 'cookie' in headers;
const withoutCookies = (requests) => requests.filter((request) => !hasCookies(request));

function expectApart(...groups) {
  for (const group of groups) expect(group).not.toEqual([]);
  const sockets = groups.flatMap(socketsOf);
  expect(sockets).toEqual([...new Set(sockets)]);
}

/** Starts a call in a tab of its own, and leaves it open without a window. */
async function callFrom(site, world, s, options) {
  await s.fedcm.setSettings({ passivePrompts: 'notice' });
  const tab = await s.newTab(world);
  await tab.page.goto(world.origin(site));
  return tab.get(options);
}

/** Signs in while other calls have requests hanging, none of which may have been given up by then. */
async function signInMeanwhile(t, s) {
  const site = { profile: 'default', origin: t.rp };
  await s.command('addConnection', { ...site, connection: { rp: t.rp, idp: t.idp, accountId: 'alice' } });
  await s.command('setSilentAccess', { ...site, allowed: true });
  expect(await (await t.get({ mediation: 'silent' })).result()).toMatchObject({ token: 'token of alice' });
  expect(JSON.stringify(await t.log())).not.toMatch(/limit of 20 s|It was cancelled/);
}

const offscreenDocuments = (s) =>
  s.inExtension(
    async ({ runtime }) => (await runtime.getContexts({ contextTypes: ['OFFSCREEN_DOCUMENT'], frameIds: [0] })).length,
  );
const rulesAsText = async (s) =>
  JSON.stringify(await s.inExtension((api) => api.declarativeNetRequest.getSessionRules()));

inEachBrowser((it, name) => {
  it("two sites' hanging pictures leave a third the connections for its sign-in", async (t, world, s) => {
    await t.open();
    for (const site of ['first', 'second']) {
      world.serve(`/${site}.png`, never);
      world.accounts(['a', 'b', 'c', 'd'].map((id) => withPicture(`${t.idp}/${site}.png?${id}`, id)));
      await callFrom(site, world, s);
      await expect.poll(() => world.received(`/${site}.png`)).not.toEqual([]);
    }
    world.accounts([ALICE]);
    await signInMeanwhile(t, s);
  });

  it.slow("a site's hanging files leave another the connections for its sign-in", async (t, world, s) => {
    world.serve('/hanging.json', never);
    await t.open();
    const providers = Array.from({ length: 10 }, (_, n) => t.provider({ configURL: `${t.idp}/hanging.json?${n}` }));
    await callFrom('first', world, s, { providers });
    await expect.poll(() => world.received('/hanging.json').length).toBeGreaterThanOrEqual(4);
    await signInMeanwhile(t, s);
  });

  if (name !== 'chromium') return;

  it("requests without cookies share no socket with those that have some, or with another site's", async (t, world) => {
    noteSockets(world);
    world.accounts([withPicture(`${t.idp}/face.png`)]);
    await t.open();
    await t.signIn({ pictures: 1 });
    const count = world.fedcmRequests.length;
    await t.page.goto(world.origin('other'));
    await t.signIn({ pictures: 2 });
    const all = world.fedcmRequests;
    expectApart(all.filter(hasCookies), withoutCookies(all.slice(0, count)), withoutCookies(all.slice(count)));
  });

  it("a connected provider's files need no partition, but a redirect to another site does", async (t, world, s) => {
    noteSockets(world);
    await t.open();
    await t.signIn();
    // The other site is a provider too, and has a socket that has carried its cookies.
    const other = world.origin('elsewhere');
    await t.open({ idps: [other] });
    await t.signIn({ providers: [t.provider({}, other)] });
    const copy = `${other}/copy.json`;
    world.serve(copy, { json: { provider_urls: [`${t.idp}/config.json`] } });
    world.serve(WELL_KNOWN, redirect(copy));
    await t.signIn();
    expectApart(world.fedcmRequests.filter(hasCookies), world.received(copy));

    world.serve(WELL_KNOWN, (request) => world.standard(request));
    await s.background.sleep();
    await s.patchBackground(({ chrome }) => {
      chrome.offscreen.createDocument = () => new Promise(() => {});
    });
    await t.signIn();
  });

  it.slow("a hanging picture lets no other site's file into its partition, and still arrives", async (t, world, s) => {
    noteSockets(world);
    const held = Promise.withResolvers();
    world.serve('/held.png', (request) => held.promise.then(() => world.standard(request)));
    world.accounts([withPicture(`${t.idp}/face.png`), withPicture(`${t.idp}/held.png`, 'bob')]);
    await t.open();
    await callFrom('first', world, s);
    await expect.poll(() => world.received('/held.png')).toHaveLength(1);
    await expect.poll(() => world.received('/face.png')).toHaveLength(1);
    const count = world.fedcmRequests.length;
    world.accounts([ALICE]);
    // Otherwise the files of a connected provider would need no partition.
    await s.fedcm.setSettings({ strict: true });
    await signInMeanwhile(t, s);
    held.resolve();
    const pictures = async () =>
      (await t.log()).flatMap(({ events }) => events).filter((event) => JSON.stringify(event).includes('image/png'));
    await expect.poll(pictures, { timeout: 15_000 }).toHaveLength(2);
    const files = withoutCookies(world.fedcmRequests.slice(count)).filter(({ url }) => !url.endsWith('.png'));
    expectApart([...world.fedcmRequests.slice(0, count), ...world.received('/held.png')], files);
  });

  it.slow('an offscreen document comes with the first call, and goes with the background', async (t, _, s) => {
    await s.background.sleep();
    await t.open();
    await expect.poll(() => s.hasLoadedCore()).toBe(true);
    await expect.poll(() => offscreenDocuments(s)).toBe(0);
    await t.signIn();
    await expect.poll(() => offscreenDocuments(s)).toBe(1);
    await s.background.kill();
    await expect.poll(() => offscreenDocuments(s)).toBe(0);
    await t.signIn();
  });

  it.slow('a call to a logged-out provider takes a partition too, so that a page cannot tell', async (t, world, s) => {
    await s.background.sleep();
    await t.open({ status: 'logged-out' });
    await expect.poll(() => offscreenDocuments(s)).toBe(0);
    await (await t.get()).fails('NetworkError', 'idp-logged-out');
    await expect.poll(() => offscreenDocuments(s)).toBe(1);
    expect(world.fedcmRequests).toEqual([]);
  });

  it('no rule holds a cookie while its request waits for the answer', async (t, world, s) => {
    const held = Promise.withResolvers();
    const headers = { 'Set-Cookie': 'late=1; SameSite=None; Secure' };
    world.serve('/accounts', (request) => held.promise.then(() => ({ ...world.standard(request), headers })));
    await t.open();
    const call = await t.get();
    await expect.poll(() => world.received('/accounts')).toMatchObject([{ headers: { cookie: 'none=1' } }]);
    await expect.poll(() => rulesAsText(s)).not.toContain('none=1');
    held.resolve();
    await t.select();
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
    expect(world.received('/assertion')[0].headers.cookie).toBe('none=1; late=1');
  });
});

inChromium('incognito has partitions too, and closing it during a slow fetch leaves no rule', FULL_ONLY, () =>
  withOwnBrowser('chromium', async (start, server) => {
    const extension = { path: extensionPath('chromium'), enableInIncognito: true };
    const install = async (browser) =>
      (await browser.target().createCDPSession()).send('Extensions.loadUnpacked', extension);
    const s = await start({ install });
    const world = server.newWorld();
    noteSockets(world);
    world.serve('/accounts', never);
    const url = `${world.idp}/session?next=${world.rp}/`;
    await s.inExtension((api, url) => api.windows.create({ url, incognito: true }).then(() => {}), url);
    const t = new Tab(await s.findPage(`${world.rp}/`), world, s.fedcm);
    await expect.poll(() => t.page.evaluate('typeof track')).toBe('function');
    await t.get();
    await expect.poll(() => world.received('/accounts')).toMatchObject([{ headers: { cookie: 'none=1' } }]);
    await t.page.close();
    await expect.poll(() => rulesAsText(s)).toBe('[]');
    expectApart(world.received('/accounts'), withoutCookies(world.fedcmRequests));
  }),
);

/** Chromium takes `NEL` only from a certificate without errors, so it must be told to trust this key. */
async function hashOfKey({ port }) {
  const socket = connect({ host: '127.0.0.1', port, rejectUnauthorized: false });
  await once(socket, 'secureConnect');
  const key = socket.getPeerX509Certificate().publicKey.export({ type: 'spki', format: 'der' });
  socket.destroy();
  return createHash('sha256').update(key).digest('base64');
}

for (const path of ['/accounts', '/face.png']) {
  inChromium(`NEL on ${path} gets no later site's files reported`, FULL_ONLY, () =>
    withOwnBrowser('chromium', async (start, server) => {
      const args = ['--short-reporting-delay', `--ignore-certificate-errors-spki-list=${await hashOfKey(server)}`];
      const t = await (await start({ args, acceptInsecureCerts: false })).newTab();
      const { world } = t;
      const headers = {
        NEL: JSON.stringify({ report_to: 'alice', max_age: 600, success_fraction: 1 }),
        'Report-To': JSON.stringify({ group: 'alice', max_age: 600, endpoints: [{ url: `${t.idp}/reports` }] }),
      };
      const answers = {
        '/accounts': { json: { accounts: [withPicture(`${t.idp}/face.png`)] } },
        '/face.png': { type: 'image/png', body: PNG },
      };
      world.serve('/accounts', answers['/accounts']);
      world.serve(path, { ...answers[path], headers });
      const reported = () => world.received('/reports').flatMap(({ text }) => JSON.parse(text).map(({ url }) => url));
      await t.open();
      await t.signIn({ pictures: 1 });
      await expect.poll(reported).toContain(t.idp + path);

      const configURL = `${t.idp}/config.json?site=other`;
      world.serve(WELL_KNOWN, { json: { provider_urls: [configURL] } });
      // Reports go out in order, so once that of the assertion has come, one of the config file would have too.
      world.serve('/assertion', (request) => ({ ...world.standard(request), headers }));
      world.config({ id_assertion_endpoint: '/assertion?last' });
      world.accounts([ALICE]);
      await t.page.goto(world.origin('other'));
      await t.signIn({ configURL });
      await expect.poll(reported).toContain(`${t.idp}/assertion?last`);
      expect(reported()).not.toContain(configURL);
    }),
  );
}
