// What the notice says, and what a page can learn of it. tests/desktop has what a person sees of it.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { FIREFOX_POLICY, inFirefoxChrome } from '../harness/background.js';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { hasBox, noticeFrame, noticeLabels, pointAtNotice, waitForNotice } from '../harness/notice.js';
import { probeForNotice } from '../harness/notice-probe.js';
import { test } from '../harness/pool.js';
import { FULL_ONLY } from '../harness/suite.js';
import { html } from '../harness/world.js';

const STRICT = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; connect-src *; require-trusted-types-for 'script'",
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
const site = (origin) => new URL(origin).host;
const hang = () => undefined;

async function open(t, options) {
  await t.fedcm.setSettings({ passivePrompts: 'notice' });
  await t.open(options);
}

/** What `look` finds while a notice shows, and while the call has nothing to show. */
async function withAndWithout(t, look, page = html('<input><input>')) {
  t.world.serve(t.rp, page);
  await open(t);
  await t.get();
  await waitForNotice(t.page);
  const shown = await look();
  t.world.serve('/config.json', hang);
  await t.page.mouse.move(10, 300);
  await t.page.reload();
  await t.get();
  await expect.poll(() => noticeFrame(t.page)).toBeDefined();
  return [shown, await look()];
}

inEachBrowser(
  (it, name) => {
    it('the notice names the sites and the shortcut to screen readers, and holds no account data', async (t, world) => {
      world.serve(t.rp, html('', STRICT));
      await open(t);
      const call = await t.get({ context: 'signup' });
      await expect.poll(() => world.received('/metadata')).toHaveLength(1);
      await expect
        .poll(() => noticeLabels(t.page))
        .toEqual([
          `button: Sign up with ${site(t.idp)}, on ${site(t.rp)}. Press Alt+Shift+L to open the prompt.`,
          'button: Close',
        ]);
      const frame = await noticeFrame(t.page);
      expect(await frame.evaluate(() => document.documentElement.outerHTML)).not.toMatch(/alice/i);
      await t.page.mouse.click(...(await pointAtNotice(t.page)));
      await t.select();
      expect(await call.result()).toMatchObject({ token: 'token of alice' });
      await expect.poll(() => hasBox(t.page)).toBe(false);
    });

    it.once(
      "a frame's call is announced in the top frame, with the providers that have something to offer",
      async (t, world) => {
        const [second, loggedOut, widget] = ['second', 'out', 'widget'].map(world.origin);
        await open(t, { idps: [t.idp, second] });
        await t.fedcm.setLoginStatus(loggedOut, 'logged-out');
        const providers = [t.idp, loggedOut, second].map((idp) => t.provider({}, idp));
        await t.get({ providers }, await t.embed(`${widget}/`));
        expect((await waitForNotice(t.page))[0]).toContain(
          `with ${site(t.idp)} or ${site(second)}, on ${site(widget)}.`,
        );
      },
    );

    it('a page under a strict policy finds the same with a card and without', async (t) => {
      const listen = `<script>var heard = [];
        for (const type of ['securitypolicyviolation', 'message', 'load', 'toggle', 'beforetoggle', 'blur', 'animationstart'])
          addEventListener(type, (event) => heard.push(event.effectiveDirective ?? type), true);
        new MutationObserver((records) => records.forEach(({ type }) => heard.push(type)))
          .observe(document, { subtree: true, attributes: true, characterData: true });</script>Text<input><input>`;
      const look = async () => {
        await expect
          .poll(() => t.page.evaluate(() => performance.getEntriesByName('first-contentful-paint').length))
          .toBe(1);
        await t.page.click('input');
        const seen = await t.page.evaluate(probeForNotice);
        // The page's own icon breaks its policy, at a time of the browser's choosing.
        const heard = await t.page.evaluate(() => heard.filter((type) => type !== 'img-src'));
        return { ...seen, heard };
      };
      const [shown, empty] = await withAndWithout(t, look, html(listen, STRICT));
      expect(shown).toEqual(empty);
      expect(shown).toMatchObject({
        heard: expect.not.arrayContaining(['style-src-attr', 'frame-src']),
        walked: [],
        frames: [0, 'undefined'],
        found: Array(6).fill(false),
      });
    });

    it.once('a page finds the same in a notice as in a rejection that is being delayed', async (t, world, s) => {
      async function look() {
        await expect
          .poll(() => t.page.evaluate("performance.getEntriesByName('first-contentful-paint').length"))
          .toBe(1);
        await t.page.click('input');
        return t.page.evaluate(probeForNotice);
      }
      world.serve(t.rp, html('Text<input>'));
      await open(t);
      await t.get();
      await waitForNotice(t.page);
      const shown = await look();

      await t.fedcm.setDelayEnabled(true);
      await s.drawLongestDelays();
      await t.open({ status: 'logged-out' });
      const sent = world.fedcmRequests.length;
      await t.get();
      await expect.poll(async () => JSON.stringify((await t.log()).at(-1))).toContain('delayed by 60000 ms');
      await expect.poll(() => noticeFrame(t.page)).toBeDefined();
      expect(await look()).toEqual(shown);
      expect([await noticeLabels(t.page), await s.command('getDialogs')]).toEqual([undefined, []]);
      expect(world.fedcmRequests).toHaveLength(sent);
    });

    it.once('the Tab key passes the box by, with a card and without', async (t) => {
      const [shown, empty] = await withAndWithout(t, async () => {
        await t.page.click('input');
        const order = [];
        for (const key of ['Tab', 'Tab', 'Tab']) {
          await t.page.keyboard.press(key);
          order.push(await t.page.evaluate(() => document.activeElement.localName));
        }
        return order;
      });
      expect([shown[0], empty[0]]).toEqual(['input', 'input']);
      expect([...shown, ...empty]).not.toContain('div');
    });

    it.once('a page that blows the box up learns nothing from a pointer elsewhere', async (t) => {
      const [shown, empty] = await withAndWithout(t, async () => {
        await t.page.evaluate(() => document.documentElement.style.setProperty('zoom', '8'));
        await t.page.mouse.move(200, 300, { steps: 3 });
        await sleep(200);
        return t.page.evaluate(() => document.elementFromPoint(200, 300).localName);
      });
      expect(shown).toBe(empty);
    });

    it.once('once the user points at the card, the page still cannot reach into it, or click it', async (t, _, s) => {
      await open(t);
      await t.page.evaluate(() => {
        window.reached = [];
        for (const type of ['pointerover', 'pointermove', 'mouseover', 'mouseout'])
          addEventListener(type, (event) => {
            const caret = document.caretPositionFromPoint(event.x, event.y)?.offsetNode;
            const { originalTarget, explicitOriginalTarget, relatedTarget, rangeParent } = event;
            reached.push(
              ...event.composedPath(),
              originalTarget,
              explicitOriginalTarget,
              relatedTarget,
              rangeParent,
              caret,
            );
          });
      });
      await t.get();
      await waitForNotice(t.page);
      const point = await pointAtNotice(t.page);
      await t.page.mouse.move(point[0] + 2, point[1]);
      const found = await t.page.evaluate(([x, y]) => {
        const hit = document.elementFromPoint(x, y);
        hit.click();
        getSelection().selectAllChildren(hit);
        getSelection().modify('extend', 'forward', 'character');
        reached.push(hit, document.caretPositionFromPoint(x, y)?.offsetNode, getSelection().focusNode);
        const framesBeside = (node) => {
          try {
            return node instanceof Node ? node.getRootNode().querySelectorAll('iframe').length : 0;
          } catch {
            return 0;
          }
        };
        return { hit: hit.localName, frames: reached.reduce((sum, node) => sum + framesBeside(node), 0) };
      }, point);
      expect(found).toEqual({ hit: 'div', frames: 0 });
      await sleep(300);
      expect((await s.command('getDialogs'))[0].windowId).toBeUndefined();
    });

    it.once(
      'the box comes back after a page has replaced its content, and goes with the background',
      async (t, _, s) => {
        await open(t);
        const call = await t.get();
        await waitForNotice(t.page);
        await t.page.evaluate(() => document.documentElement.replaceChildren(document.createElement('body')));
        await waitForNotice(t.page);
        await s.background.kill();
        await call.fails('NetworkError');
        await expect.poll(() => hasBox(t.page)).toBe(false);
      },
    );

    // Chromium paints nothing in a background tab.
    if (name === 'firefox') {
      it('a card that goes right after it was painted raises no error in its page', async (t, world, s) => {
        const errors = [];
        t.page.on('pageerror', (error) => errors.push(error.stack));
        const config = Promise.withResolvers();
        world.serve('/config.json', (request) => config.promise.then(() => world.standard(request)));
        // In the background, where Firefox runs a timer up to a second late.
        await s.answerWithoutWindows(t);
        await t.open();
        await t.get();
        await expect.poll(() => noticeFrame(t.page)).toBeDefined();
        await (await noticeFrame(t.page)).evaluate(() => {
          new MutationObserver(() => requestAnimationFrame(() => frameElement.remove())).observe(document.body, {
            childList: true,
          });
        });
        config.resolve();
        await expect.poll(() => noticeFrame(t.page)).toBeUndefined();
        await sleep(1500);
        expect(errors).toEqual([]);
      });
    }

    it.once('the card moves only for those who allow motion', async (t) => {
      await open(t);
      const animationsOfNextCard = async () => {
        const config = Promise.withResolvers();
        t.world.serve('/config.json', (request) => config.promise.then(() => t.world.standard(request)));
        await t.page.reload();
        await t.get();
        await expect.poll(() => noticeFrame(t.page)).toBeDefined();
        const frame = await noticeFrame(t.page);
        await frame.evaluate(() => {
          const count = () => Object.assign(window, { moving: document.getAnimations().length });
          new MutationObserver(count).observe(document.body, { childList: true });
        });
        config.resolve();
        await waitForNotice(t.page);
        return frame.evaluate('moving');
      };
      // The tests' Firefox always asks for reduced motion.
      if (name === 'chromium') {
        expect(await animationsOfNextCard()).toBe(1);
        await t.page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }]);
      }
      expect(await animationsOfNextCard()).toBe(0);
    });

    it.logic('a page may abandon any number of calls that open no window', async (t) => {
      await open(t);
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

    it.once("the driver opens a background tab's notice, and brings that tab forward", async (t, _, s) => {
      await open(t);
      await s.newTab();
      const call = await t.get();
      await t.fedcm.openPrompt();
      await t.select();
      expect(await call.result()).toMatchObject({ token: 'token of alice' });
    });

    it.once(
      'an auto re-authentication has a card and no window, which the page cannot take back',
      async (t, world, s) => {
        await open(t);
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

        const call = await t.get({ mediation: 'optional' });
        expect(await t.fedcm.waitForDialog()).toBe('AutoReauthn');
        expect(await t.fedcm.getTitle()).toEqual({ title: `Sign in to ${site(t.rp)} with ${site(t.idp)}` });
        expect(await s.pagesAt('/dialog.html')).toEqual([]);
        await t.fedcm.cancelDialog();
        await call.fails('NetworkError', 'dismissed');
        await expect.poll(() => hasBox(t.page)).toBe(false);
      },
    );

    it.once("a provider's error in a silent sign-in waits behind a notice", async (t, world) => {
      await open(t);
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

    it.once('a dialog that the page brings to the front ignores input anew', async (t, _, s) => {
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
    await open(t);
    await t.get();
    await waitForNotice(t.page);
    const frame = await noticeFrame(t.page);
    const isVisible = () => frame.evaluate(() => frameElement.checkVisibility({ visibilityProperty: true }));
    await sleep(7000);
    expect(await isVisible()).toBe(true);
    await inFirefoxChrome(
      s.browser,
      `AddonManager.getAddonByID(${FIREFOX_POLICY}.id).then((addon) => addon.disable())`,
    );
    await expect.poll(async () => (await hasBox(t.page)) && isVisible()).toBe(false);
  }),
);
