import { attachPuppeteer, extensionOrigin, extensionPath } from 'fedcm-mediator/automation';
import { expect } from 'vitest';
import { FIREFOX_POLICY, inFirefoxChrome } from '../harness/background.js';
import { inEachBrowser } from '../harness/browsers.js';
import { click, exists, waitFor } from '../harness/pages.js';
import { reached } from '../harness/reached-codes.js';
import { html } from '../harness/world.js';

const hangAt = (path) => async (t, world) => {
  world.serve(path, () => undefined);
  const call = await t.get();
  if (path === '/assertion') await t.select();
  await expect.poll(() => world.received(path).length).toBe(2);
  return call;
};

/** A provider's window can close itself only once the extension has had the chance to reach its page. */
async function findTethered(s, path) {
  const page = await s.findPage(path);
  await expect
    .poll(() => page.evaluate("dispatchEvent(new Event('fedcm-mediator:tether', { cancelable: true }))"))
    .toBe(false);
}

/** Each takes a call to its stage and leaves it there. */
const STAGES = {
  'the config fetch': hangAt('/config.json'),
  'the accounts fetch': hangAt('/accounts'),
  async 'the chooser'(t, _, s) {
    const call = await t.get();
    await s.dialogPage();
    return call;
  },
  async 'the login window'(t, world, s) {
    world.serve('/login', html());
    await t.fedcm.setLoginStatus(t.idp, 'logged-out');
    const call = await t.get({ mode: 'active' });
    await findTethered(s, '/login');
    return call;
  },
  'the assertion fetch': hangAt('/assertion'),
  async 'the continuation'(t, world, s) {
    world.serve('/assertion', { json: { continue_on: '/continue' } });
    const call = await t.get();
    await t.select();
    await findTethered(s, '/continue');
    return call;
  },
};

async function expectRecovery(t, world, s) {
  await s.expectNothingLeft();
  for (const path of ['/config.json', '/accounts', '/assertion'])
    world.serve(path, (request) => world.standard(request));
  await t.open();
  const { dialog } = await t.signIn();
  // The connection from before the fault is still there.
  expect(dialog.accounts).toMatchObject([{ loginState: 'SignIn' }]);
}

async function setSiteAccess(s, granted) {
  if (s.name === 'firefox') return s.inExtension((api) => api.permissions.remove({ origins: ['*://*/*'] }));
  const settings = await s.browser.newPage({ background: true });
  await settings.goto('chrome://extensions');
  const change = { extensionId: new URL(extensionOrigin()).host, hostAccess: granted ? 'ON_ALL_SITES' : 'ON_CLICK' };
  await settings.evaluate((update) => chrome.developerPrivate.updateExtensionConfiguration(update), change);
  await settings.close();
}

inEachBrowser((it, name) => {
  for (const [stage, reach] of Object.entries(STAGES)) {
    const declare = stage === 'the continuation' ? it.firefox : it.slow;
    declare(`the background is killed during ${stage}`, async (t, world, s) => {
      await t.open();
      await t.signIn();
      await s.expectNothingLeft();
      const printed = [];
      t.page.on('console', (message) => printed.push(message.text()));
      const call = await reach(t, world, s);
      await s.background.kill();
      await call.fails('NetworkError');
      await expect.poll(() => printed.join()).toContain('[extension-stopped]');
      reached('extension-stopped');
      await expectRecovery(t, world, s);
    });
  }

  it.slow('a background that is stopped again while it stops can still sign in', async (t, _, s) => {
    for (let round = 0; round < 40; round++) {
      await s.command('getSettings');
      while (await s.background.isRunning()) await s.background.kill();
    }
    await t.open();
    await t.signIn();
    await s.expectNothingLeft();
  });

  if (name === 'firefox') {
    it.slow(
      'a call whose port is dropped unheard, as by a background that is stopping, is sent once more',
      async (t, _, s) => {
        await t.open();
        await s.patchBackground((background) => {
          background.browser.runtime.onConnect.addListener((port) => background.portsToDrop-- > 0 && port.disconnect());
          background.portsToDrop = 1;
        });
        await t.signIn();
        await s.inBackground((background) => {
          background.portsToDrop = 2;
        });
        await (await t.get()).fails('NetworkError');
      },
    );
  }

  it.chromium('an unforeseen error ends the call with a code', async (t, world, s) => {
    await t.open();
    // Only the background writes this record, so it is read unchecked.
    await s.inExtension(({ storage }) => storage.session.set({ 'pages|-1': 7 }));
    await s.background.sleep();
    await (await t.get()).fails('NetworkError', 'internal-error');
    await s.inExtension(({ storage }) => storage.session.remove('pages|-1'));
    await s.background.sleep();
    await t.signIn();
    expect(world.received('/assertion')).toHaveLength(1);
  });

  it.firefox(
    'a revoked host permission fails the call, shows on the toolbar, and can be granted again',
    async (t, world, s) => {
      await t.fedcm.setDelayEnabled(true);
      await t.open();
      await t.signIn();
      const call = await t.get();
      await t.dialog();
      await setSiteAccess(s, false);
      // A navigation makes Firefox's background look for the caller, which it can no longer see.
      await t.page.evaluate(
        "new Promise((onload) => document.body.append(Object.assign(document.createElement('iframe'), { src: '/frame', onload }))).then(() => {})",
      );
      await t.fedcm.selectAccount(0);
      await call.fails('NetworkError', 'permission-missing');
      expect(world.received('/assertion')).toHaveLength(1);
      const badge = () => s.inExtension((api) => api.action.getBadgeText({}));
      await expect.poll(badge).toBe('!');
      const popup = await s.openExtensionPage('/popup.html');
      await waitFor(popup, 'button[name="grant"]');
      // Chromium confirms in a native dialog that no test can reach.
      await (name === 'firefox' ? click(popup, 'button[name="grant"]') : setSiteAccess(s, true));
      await expect.poll(badge).toBe('');
      await expect.poll(() => exists(popup, 'button[name="grant"]')).toBe(false);
      const { tabId } = (await t.log()).findLast(({ api }) => api === 'get');
      expect((await s.command('getTab', { tabId })).lastFailure).toBeUndefined();
      await t.page.bringToFront();
      await expectRecovery(t, world, s);
    },
  );

  for (const [fault, stage] of [
    ['updated', 'the chooser'],
    ['disabled', 'the continuation'],
  ]) {
    it.slow(`the extension is ${fault} during ${stage}`, async (t, _, s) => {
      // The extension's pages go with it.
      s.spent = true;
      await t.open();
      await t.signIn();
      await s.expectNothingLeft();
      const call = await STAGES[stage](t, t.world, s);

      let setEnabled;
      if (name === 'firefox') {
        const addon = `AddonManager.getAddonByID(${FIREFOX_POLICY}.id)`;
        await inFirefoxChrome(s.browser, `${addon}.then((addon) => { window.addon = addon; })`);
        setEnabled = (on) => inFirefoxChrome(s.browser, `addon.${on ? 'enable' : 'disable'}().then(() => {})`);
      } else {
        const settings = await s.browser.newPage({ background: true });
        await settings.goto('chrome://extensions');
        setEnabled = (on) =>
          settings.evaluate(
            (id, enabled) => chrome.management.setEnabled(id, enabled),
            new URL(extensionOrigin()).host,
            on,
          );
      }
      await (fault === 'updated' ? s.browser.installExtension(extensionPath(name)) : setEnabled(false));
      await call.fails('NetworkError');
      await expect
        .poll(async () => [...(await s.pagesAt('/dialog.html')), ...(await s.pagesAt('/continue'))].length)
        .toBe(0);
      // Firefox injects an updated extension into open pages; elsewhere the old script must at least answer.
      if (name === 'chromium' || fault === 'disabled') await (await t.get()).fails('NetworkError');

      if (fault === 'disabled') await setEnabled(true);
      s.fedcm = await attachPuppeteer(s.browser);
      s.control = await s.findPage('/automation.html');
      await expectRecovery(await s.newTab(t.world), t.world, s);
    });
  }
});
