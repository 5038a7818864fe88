// What the calls of different sites share on the way to one provider, and what they must not.
import { extensionPath } from 'fedcm-mediator/automation';
import { expect, test } from 'vitest';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY } from '../harness/suite.js';
import { Tab } from '../harness/tab.js';
import { ALICE } from '../harness/world.js';

const never = () => undefined;
const withPicture = (picture, id = 'alice') => ({ ...ALICE, id, picture });
const inChromium = test.runIf(BROWSERS.includes('chromium'));

/** Starts a call in a tab of its own, and leaves it open. */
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

const rulesAsText = async (s) =>
  JSON.stringify(await s.inExtension((api) => api.declarativeNetRequest.getSessionRules()));

inEachBrowser((it, name) => {
  it("two sites' hanging pictures leave a third the connections for its sign-in", async (t, world, s) => {
    await t.open();
    for (const site of ['first', 'second']) {
      world.serve(`/${site}.png`, never);
      world.accounts(['a', 'b', 'c', 'd'].map((id) => withPicture(`${t.idp}/${site}.png?${id}`, id)));
      await callFrom(site, world, s);
      await s.fedcm.forSite(world.origin(site)).openPrompt();
    }
    await expect.poll(() => world.received('/first.png')).not.toEqual([]);
    world.accounts([ALICE]);
    await signInMeanwhile(t, s);
  });

  it.slow(
    "a site's hanging files, which nobody asked for, leave another the connections for its sign-in",
    async (t, world, s) => {
      world.serve('/hanging.json', never);
      await t.open({ status: '' });
      const providers = Array.from({ length: 10 }, (_, n) => t.provider({ configURL: `${t.idp}/hanging.json?${n}` }));
      await callFrom('first', world, s, { providers });
      await expect.poll(() => world.received('/hanging.json')).toHaveLength(1);
      await signInMeanwhile(t, s);
    },
  );

  if (name !== 'chromium') return;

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

inChromium('closing incognito during a slow fetch leaves no rule', FULL_ONLY, () =>
  withOwnBrowser('chromium', async (start, server) => {
    const extension = { path: extensionPath('chromium'), enableInIncognito: true };
    const install = async (browser) =>
      (await browser.target().createCDPSession()).send('Extensions.loadUnpacked', extension);
    const s = await start({ install });
    const world = server.newWorld();
    world.serve('/accounts', never);
    const url = `${world.idp}/session?next=${world.rp}/`;
    await s.inExtension((api, url) => api.windows.create({ url, incognito: true }).then(() => {}), url);
    const t = new Tab(await s.findPage(`${world.rp}/`), world, s.fedcm);
    await expect.poll(() => t.page.evaluate('typeof track')).toBe('function');
    await t.get();
    await expect.poll(() => world.received('/accounts')).toMatchObject([{ headers: { cookie: 'none=1' } }]);
    await t.page.close();
    await expect.poll(() => rulesAsText(s)).toBe('[]');
  }),
);
