// What the notice says, and when. tests/desktop has what a person sees of it.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { FIREFOX_POLICY, inFirefoxChrome } from '../harness/background.js';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import {
  hasBox,
  inNotice,
  noticeLabels,
  openForNotice,
  pointAtNotice,
  STRICT_POLICIES,
  waitForBox,
  waitForNotice,
} from '../harness/notice.js';
import { test } from '../harness/pool.js';
import { FULL_ONLY } from '../harness/suite.js';
import { html } from '../harness/world.js';

const site = (origin) => new URL(origin).host;
const hang = () => undefined;

inEachBrowser(
  (it, name) => {
    it('the notice names the sites and the shortcut to screen readers, and holds no account data', async (t, world) => {
      world.serve(t.rp, html('', STRICT_POLICIES));
      await openForNotice(t);
      const call = await t.get({ context: 'signup' });
      await expect
        .poll(() => noticeLabels(t.page))
        .toEqual([
          `button: Sign up with ${site(t.idp)}, on ${site(t.rp)}. Press Alt+Shift+L to open the prompt.`,
          'button: Close',
        ]);
      expect(await inNotice(t.page, (root) => root.innerHTML)).not.toMatch(/alice/i);
      await t.page.mouse.click(...(await pointAtNotice(t.page)));
      await t.select();
      expect(await call.result()).toMatchObject({ token: 'token of alice' });
      await expect.poll(() => hasBox(t.page)).toBe(false);
    });

    it.firefox(
      "a frame's call is announced in the top frame, with the providers that have something to offer",
      async (t, world) => {
        const [second, loggedOut, widget] = ['second', 'out', 'widget'].map(world.origin);
        await openForNotice(t, { idps: [t.idp, second] });
        await t.fedcm.setLoginStatus(loggedOut, 'logged-out');
        const providers = [t.idp, loggedOut, second].map((idp) => t.provider({}, idp));
        await t.get({ providers }, await t.embed(`${widget}/`));
        expect((await waitForNotice(t.page))[0]).toContain(
          `with ${site(t.idp)} or ${site(second)}, on ${site(widget)}.`,
        );
      },
    );

    it.chromium(
      'the box comes back after a page has replaced its content, and goes with the background',
      async (t, _, s) => {
        await openForNotice(t);
        const call = await t.get();
        await waitForNotice(t.page);
        await t.page.evaluate(() => document.documentElement.replaceChildren(document.createElement('body')));
        await waitForNotice(t.page);
        await s.background.kill();
        await call.fails('NetworkError');
        await expect.poll(() => hasBox(t.page)).toBe(false);
      },
    );

    it.firefox('the card moves only for those who allow motion', async (t) => {
      await openForNotice(t);
      const animationsOfNextCard = async () => {
        const config = Promise.withResolvers();
        t.world.serve('/config.json', (request) => config.promise.then(() => t.world.standard(request)));
        // The card of a provider with no status waits for its files.
        await t.fedcm.resetState();
        await t.page.reload();
        await t.get();
        await waitForBox(t.page);
        await inNotice(t.page, (root) => {
          const count = () => Object.assign(window, { moving: root.querySelector('canvas').getAnimations().length });
          new MutationObserver(count).observe(root, { childList: true, subtree: true });
        });
        config.resolve();
        await waitForNotice(t.page);
        return t.page.evaluate('moving');
      };
      // The tests' Firefox always asks for reduced motion.
      if (name === 'chromium') {
        expect(await animationsOfNextCard()).toBe(1);
        await t.page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }]);
      }
      expect(await animationsOfNextCard()).toBe(0);
    });

    it.logic('a page may abandon any number of calls that open no window', async (t) => {
      await openForNotice(t);
      await t.page.evaluate(async (options) => {
        for (let calls = 0; calls < 10; calls++)
          await navigator.credentials.get({ ...options, signal: AbortSignal.timeout(150) }).catch(() => {});
      }, t.options());
      await t.get();
      expect(await t.fedcm.openPrompt()).toBe('AccountChooser');
    });

    it.slow('the driver signs in under every value of the setting', async (t, _, s) => {
      await t.open();
      for (const passivePrompts of ['auto', 'notice', 'window', 'badge']) {
        await t.fedcm.setSettings({ passivePrompts });
        const call = await t.get();
        const opensItself = ['auto', 'window'].includes(passivePrompts);
        if (opensItself) await t.fedcm.waitForDialog();
        else {
          await expect.poll(() => s.command('getDialogs')).toHaveLength(1);
          await expect(t.fedcm.waitForDialog({ timeout: 300 })).rejects.toThrow('openPrompt()');
        }
        expect(await hasBox(t.page)).toBe(passivePrompts === 'notice');
        expect(await t.fedcm.openPrompt()).toBe('AccountChooser');
        await t.fedcm.selectAccount(0);
        expect(await call.result()).toMatchObject({ token: 'token of alice' });
        await s.expectNothingLeft();
      }
      await t.fedcm.setSettings({ passivePrompts: 'never' });
      await (await t.get()).fails('NetworkError');
      await expect(t.fedcm.openPrompt({ timeout: 100 })).rejects.toThrow('[turned-off]');
    });

    it.firefox("the driver opens a background tab's notice, and brings that tab forward", async (t, _, s) => {
      await openForNotice(t);
      await s.newTab();
      const call = await t.get();
      await t.fedcm.openPrompt();
      await t.select();
      expect(await call.result()).toMatchObject({ token: 'token of alice' });
    });

    it.firefox(
      'an auto re-authentication has a card and no window, which the page cannot take back',
      async (t, world, s) => {
        await openForNotice(t);
        await t.signIn({ mode: 'active' });
        await t.fedcm.setSettings({ cooldowns: false });
        await s.expectNothingLeft();
        const expectCard = (text) => expect.poll(async () => (await noticeLabels(t.page))?.[0]).toContain(text);

        await (await t.get({ mediation: 'silent' })).result();
        await t.get();
        await expect.poll(() => s.command('getDialogs')).toHaveLength(1);
        await expectCard(`img: Signed in with ${site(t.idp)}`);
        await expectCard('button: Sign in with');

        await t.page.reload();
        world.serve('/assertion', hang);
        const options = JSON.stringify(t.options({ mediation: 'optional' }));
        await t.call(
          `navigator.credentials.get({ ...${options}, signal: (window.stop = new AbortController()).signal })`,
        );
        await expectCard('Signing you in with');
        await t.page.evaluate('stop.abort()');
        await expectCard('was stopped');
        const readBadge = async ({ tabs, action }, url) =>
          action.getBadgeText({ tabId: (await tabs.query({})).find((tab) => tab.url === url).id });
        expect(await s.inExtension(readBadge, t.page.url())).toBe('✓');

        const call = await t.get({ mediation: 'optional' });
        expect(await t.fedcm.waitForDialog()).toBe('AutoReauthn');
        expect(await t.fedcm.getTitle()).toEqual({ title: `Sign in to ${site(t.rp)} with ${site(t.idp)}` });
        expect(await s.pagesAt('/dialog.html')).toEqual([]);
        await t.fedcm.cancelDialog();
        await call.fails('NetworkError', 'dismissed');
        await expect.poll(() => hasBox(t.page)).toBe(false);
      },
    );

    it.slow("a provider's error in a silent sign-in waits behind a notice", async (t, world) => {
      await openForNotice(t);
      await t.signIn({ mode: 'active' });
      world.serve('/assertion', { json: { error: { code: 'access_denied' } } });
      const call = await t.get({ mediation: 'silent' });
      await expect.poll(async () => (await noticeLabels(t.page))?.[0]).toContain(`Can't continue with ${site(t.idp)}`);
      expect(await t.fedcm.openPrompt()).toBe('Error');
      await t.fedcm.clickDialogButton('ErrorGotIt');
      await call.fails('IdentityCredentialError');
    });

    it.slow("a script's window for an auto re-authentication outlives a second call", async (t, _, s) => {
      await t.open();
      await t.signIn();
      await s.expectNothingLeft();
      await expect.poll(() => s.inExtension(({ windows }) => windows.getAll({ windowTypes: ['popup'] }))).toEqual([]);
      // It stays for only 3 s, so the test asks when it closed, and does not try to catch it open.
      const closedAt = await s.watchForClosedWindow();
      const startedAt = Date.now();
      const get = `navigator.credentials.get(${JSON.stringify(t.options({ mediation: 'silent' }))})`;
      await (await t.call(`${get}.then(() => ${get})`)).fails('NetworkError', 'silent-not-possible');
      expect((await closedAt()) - startedAt).toBeGreaterThanOrEqual(3000);
    });

    it.chromium('a dialog that the page brings to the front ignores input anew', async (t, _, s) => {
      await t.open();
      await t.get({ mode: 'active' });
      const dialog = await s.dialogPage();
      await dialog.evaluate(() => {
        const note = () => Object.assign(window, { wasDisarmed: true });
        new MutationObserver(note).observe(document.querySelector('[data-action=continue]'), { attributes: true });
      });
      await (await t.get({ mode: 'active' })).fails('NotAllowedError');
      await expect.poll(() => dialog.evaluate('window.wasDisarmed')).toBe(true);
    });
  },
  { isolateSites: true },
);

test.runIf(BROWSERS.includes('chromium'))('a script that hides navigator.webdriver still gets its window', () =>
  withOwnBrowser('chromium', async (start) => {
    const t = await (await start({ args: ['--disable-blink-features=AutomationControlled'] })).newTab();
    await t.open();
    expect(await t.page.evaluate('navigator.webdriver')).toBe(false);
    await t.signIn();
  }),
);

test.runIf(BROWSERS.includes('firefox'))('firefox hides the card of an extension that was disabled', FULL_ONLY, () =>
  withOwnBrowser('firefox', async (start) => {
    const s = await start();
    const t = await s.newTab();
    await openForNotice(t);
    await t.get();
    await waitForNotice(t.page);
    const isVisible = () =>
      inNotice(t.page, (root) => root.querySelector('canvas').checkVisibility({ visibilityProperty: true }));
    await sleep(7000);
    expect(await isVisible()).toBe(true);
    await inFirefoxChrome(
      s.browser,
      `AddonManager.getAddonByID(${FIREFOX_POLICY}.id).then((addon) => addon.disable())`,
    );
    await expect.poll(async () => (await hasBox(t.page)) && isVisible()).toBe(false);
  }),
);
