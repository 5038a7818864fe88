import { setTimeout as sleep } from 'node:timers/promises';
import { extensionPath } from 'fedcm-mediator/automation';
import { expect, onTestFinished, test } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser } from '../harness/browsers.js';
import { BROWSERS, launchPlain } from '../harness/launch.js';
import { hasBox, waitForNotice } from '../harness/notice.js';
import { click, exists, press, textOf, waitFor } from '../harness/pages.js';
import { firefoxInFullOnly } from '../harness/suite.js';

const badgeOf = (s, t) =>
  s.inExtension(
    async (api, url) =>
      api.action.getBadgeText({ tabId: (await api.tabs.query({})).find((tab) => tab.url === url).id }),
    t.page.url(),
  );

async function expectWaiting(s, type = 'AccountChooser') {
  await expect.poll(async () => (await s.command('getDialogs'))[0]?.view.type).toBe(type);
  await sleep(300);
  expect((await s.command('getDialogs'))[0].windowId).toBeUndefined();
}

// With no driver attached, since the driver closes that tab itself.
for (const name of BROWSERS)
  test(`${name}: the welcome view stays out of an automated run`, firefoxInFullOnly(name), async () => {
    const browser = await launchPlain(name);
    onTestFinished(() => browser.close());
    const countTabs = () => browser.targets().filter((target) => target.type() === 'page').length;
    const before = countTabs();
    let opened = 0;
    browser.on('targetcreated', (target) => target.type() === 'page' && opened++);
    await browser.installExtension(extensionPath(name));
    // Chromium's background cannot tell that it is automated, so there the tab opens and closes itself.
    if (name === 'chromium') await expect.poll(() => opened).toBe(1);
    else await sleep(2000);
    await expect.poll(countTabs).toBe(before);
  });

inEachBrowser((it, name) => {
  it.chromium(
    "the welcome view knows of its permission, and offers the browser's own FedCM if there is one",
    async (_, __, s) => {
      const welcome = await s.openExtensionPage('/welcome.html');
      await expect.poll(() => textOf(welcome)).toContain('It has the access that it needs.');
      if (name === 'chromium') {
        await click(welcome, 'input[name="mediate"][value="fallback"]');
        await expect.poll(() => s.command('getSettings')).toMatchObject({ mediate: 'fallback' });
      }
      expect((await textOf(welcome)).includes('no Storage Access auto-grant')).toBe(name === 'chromium');
      await expectAccessible(welcome);
    },
  );

  for (const [view, passivePrompts] of [
    ['chooser', 'window'],
    ['notice', 'notice'],
  ]) {
    const declare = view === 'chooser' ? it.chromium : it.slow;
    declare(`turning FedCM off on a site ends its open ${view}, and no other site's`, async (t, world, s) => {
      await t.fedcm.setSettings({ passivePrompts });
      await t.open();
      const call = await t.get();
      await (view === 'chooser' ? s.dialogPage() : waitForNotice(t.page));
      await t.fedcm.setSettings({ disabledOrigins: [world.origin('other')] });
      expect(await s.command('getDialogs')).toHaveLength(1);
      await t.fedcm.setSettings({ disabledOrigins: [t.rp] });
      await call.fails('NetworkError', 'turned-off');
      await expect.poll(() => hasBox(t.page)).toBe(false);
      await s.expectNothingLeft();
    });
  }

  it.chromium('the popup turns FedCM off on a site, which then sees no interface', async (t, world, s) => {
    await t.open();
    const popup = await s.openExtensionPage('/popup.html', { beside: t });
    await press(popup, 'input[name="enabled"]');
    await expect.poll(() => textOf(popup)).toContain('Reload the page');
    await (await t.get({ mode: 'active' })).fails('NetworkError', 'turned-off');
    world.serve(t.rp, {
      type: 'text/html',
      body: '<script>window.seen = Object.getOwnPropertyNames(window).filter((name) => /^Identity/.test(name))</script>',
    });
    await t.page.reload();
    expect(await t.page.evaluate('seen')).toEqual([]);
    expect(
      await t.page.evaluate((options) => navigator.credentials.get(options).catch((error) => error.name), t.options()),
    ).toBe('NotSupportedError');
    await t.page.goto(`${t.rp}/framing`);
    await (await t.get({}, await t.embed(`${world.origin('widget')}/`))).fails('NetworkError', 'turned-off');
    expect(world.fedcmRequests).toEqual([]);

    await press(popup, 'input[name="enabled"]');
    await expect.poll(() => s.inExtension((api) => api.scripting.getRegisteredContentScripts())).toEqual([]);
    await t.page.reload();
    await t.signIn();
  });

  it.slow('the popup removes a connected account and lifts a cooldown', async (t, _, s) => {
    await t.open();
    await t.signIn();
    const call = await t.get();
    await t.dismiss();
    await call.fails('NetworkError');
    const popup = await s.openPopupAsWindow(t);
    await expect.poll(() => textOf(popup)).toMatch(/Prompts are paused until.*alice/s);
    await expectAccessible(popup);
    await t.page.bringToFront();
    await press(popup, 'button[name="lift"]');
    await press(popup, 'button[name="remove"]');
    await expect.poll(() => textOf(popup)).toContain('No account is connected');
    expect((await t.signIn({ mediation: 'optional' })).dialog.accounts).toMatchObject([{ loginState: 'SignUp' }]);
  });

  it.chromium("a prompt opens over the RP's window, in front of it", async (t, _, s) => {
    await t.open();
    await t.page.bringToFront();
    await t.get();
    await s.dialogPage();
    const [{ windowId }] = await s.command('getDialogs');
    const windows = await s.inExtension((api) => api.windows.getAll({ populate: true }));
    const dialog = windows.find(({ id }) => id === windowId);
    const rp = windows.find(({ tabs }) => tabs.some(({ url }) => url === t.page.url()));
    expect(dialog).toMatchObject({ type: 'popup', left: rp.left + rp.width - dialog.width - 16 });
    expect(dialog.focused).toBe(true);
  });

  it.chromium('a passive prompt waits until its tab is the active one', async (t, _, s) => {
    await t.open();
    await s.newTab();
    const call = await t.get();
    await expectWaiting(s);
    await t.page.bringToFront();
    await t.select();
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
  });

  it.slow('as a badge only, a passive prompt waits for the popup, and an active one does not', async (t, _, s) => {
    await t.fedcm.setSettings({ passivePrompts: 'badge' });
    await t.open();
    const call = await t.get();
    await expectWaiting(s, 'Loading');
    expect(await badgeOf(s, t)).toBe('1');
    await press(await s.openExtensionPage('/popup.html', { beside: t }), 'button[name="open-prompt"]');
    await t.select();
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
    expect(await badgeOf(s, t)).not.toBe('1');
    await t.signIn({ mode: 'active' });
  });

  it.logic(
    'with passive prompts off nothing is sent, unless the user can be signed in without one',
    async (t, world) => {
      await t.fedcm.setSettings({ passivePrompts: 'never' });
      await t.open();
      await (await t.get({ mediation: 'optional' })).fails('NetworkError', 'turned-off');
      expect(world.fedcmRequests).toEqual([]);
      await t.signIn({ mode: 'active' });
      expect(await (await t.get({ mediation: 'optional' })).result()).toMatchObject({ isAutoSelected: true });
    },
  );

  it.logic('auto re-authentication can be turned off', async (t) => {
    await t.fedcm.setSettings({ autoReauthn: false });
    await t.open();
    await t.signIn();
    await (await t.get({ mediation: 'silent' })).fails('NetworkError', 'silent-not-possible');
    await t.signIn({ mediation: 'optional' });
  });

  it('"only where the browser has no FedCM" steps aside in Chromium, and not in Firefox', async (t, world, s) => {
    const options = await s.openExtensionPage('/options.html#settings');
    await click(options, 'input[name="mediate"][value="fallback"]');
    await expect.poll(() => s.inExtension((api) => api.scripting.getRegisteredContentScripts())).toHaveLength(1);
    await t.page.bringToFront();
    await t.open();
    expect(await t.page.evaluate('/^function IdentityCredential/.test(IdentityCredential)')).toBe(name === 'chromium');
    await t.get();
    await expect.poll(() => world.received('/accounts')).toHaveLength(1);
    expect((await t.log()).some(({ api }) => api === 'get')).toBe(name === 'firefox');
  });

  it.firefox(
    'the first view of the options page has the rejection delay, and the toolbar shows it relaxed',
    async (t, _, s) => {
      await t.fedcm.setDelayEnabled(true);
      const badge = () => s.inExtension((api) => api.action.getBadgeText({}));
      expect(await badge()).toBe('');
      const options = await s.openExtensionPage('/options.html');
      await waitFor(options, 'input[name=rejectionDelay]:checked');
      await click(options, 'input[name=rejectionDelay]');
      await expect.poll(badge).toBe('DEV');
      expect(await s.command('getSettings')).toMatchObject({ rejectionDelay: false });
      expect(await exists(options, 'input[name=rejectionDelay]:checked')).toBe(false);
    },
  );

  it.logic('developer settings: no cooldowns, strict mode, and a skipped well-known file', async (t, world) => {
    world.serve('/.well-known/web-identity', { json: { provider_urls: ['/config.json'] } });
    await t.fedcm.setSettings({ cooldowns: false });
    await t.open();
    const call = await t.get();
    await t.dismiss();
    await call.fails('NetworkError');
    await t.signIn();
    await t.expectWarning('well-known-lacks-endpoints');
    await t.fedcm.setSettings({ strict: true });
    await (await t.get()).fails('NetworkError', 'well-known-lacks-endpoints');
    await t.fedcm.setSettings({ skipWellKnown: [t.idp] });
    await t.signIn();
    expect(world.received('/.well-known/web-identity')).toHaveLength(3);
  });

  it.logic('names from earlier drafts take effect only with their setting', async (t, world, s) => {
    const status = async () => (await s.command('getState'))[0].logins[0]?.status;
    await t.open({ url: `${t.idp}/`, status: '' });
    expect(await t.page.evaluate('typeof IdentityProvider.recordSignIn')).toBe('undefined');
    await t.expectWarning('earlier-name', 'navigator.login.setStatus("logged-in")');

    await t.fedcm.setSettings({ earlierDrafts: true });
    await t.page.reload();
    await t.page.evaluate('IdentityProvider.recordSignOut()');
    await expect.poll(status).toBe('logged-out');
    world.serve('/in', { type: 'text/html', body: '', headers: { 'SignIn-Status': 'action=signin; type=idp' } });
    await t.page.goto(`${t.idp}/in`);
    expect(await status()).toBe('logged-in');
    const earlier = {
      accounts_endpoint: '/accounts',
      idtoken_endpoint: '/assertion',
      signin_url: '/login',
      client_id_metadata_endpoint: '/metadata',
    };
    world.serve('/config.json', { json: earlier });
    world.accounts([{ account_id: 'old', name: 'Old Example' }]);
    world.serve('/assertion', { json: { id_token: 'token of old' } });
    await t.page.goto(t.rp);
    expect((await t.signIn({ mode: 'button' })).dialog.accounts[0].privacyPolicyUrl).toBeDefined();
    expect(t.assertion.mode).toBe('active');
  });
});
