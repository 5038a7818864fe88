// The page script shares its world with the page's own scripts, and with their checks of the browser.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { html, script } from '../harness/world.js';

/** Runs in the page. Breaks every global and its static methods, and then uses each part of the API. */
async function useAllWithoutGlobals(options) {
  const { navigator, IdentityCredential, IdentityCredentialError, IdentityProvider, fetch } = window;
  const { getOwnPropertyNames } = Object;
  const { defineProperty } = Reflect;
  const { signal } = new AbortController();
  const [provider] = options.identity.providers;
  const broken = () => null.patched;
  Object.prototype.toJSON = Array.prototype.toJSON = () => 'patched';
  EventTarget.prototype.dispatchEvent = broken;
  for (const holder of [Object, Reflect, JSON, Array, URL, Error, window])
    for (const name of getOwnPropertyNames(holder)) defineProperty(holder, name, { value: broken });
  let seen;
  try {
    await navigator.login.setStatus('logged-in');
    const credential = await navigator.credentials.get({ ...options, signal });
    seen = [
      credential.token,
      credential.type,
      new IdentityCredentialError('', { error: 'code' }).error,
      await navigator.credentials.store(credential).catch(({ name }) => name),
      await navigator.credentials.get({ identity: {} }).catch(({ name }) => name),
      await IdentityProvider.resolve('').catch(({ name }) => name),
      await navigator.credentials.preventSilentAccess(),
      await IdentityCredential.disconnect({ ...provider, accountHint: 'alice' }),
    ];
  } catch (error) {
    seen = error;
  }
  fetch(`/seen?${seen}`);
}

/** Runs in the page. Gives the name of each function of the API whose text a site would take for tampering. */
function findTampered() {
  const interfaces = [IdentityCredential, IdentityCredentialError, IdentityProvider, NavigatorLogin];
  const holders = [...interfaces, CredentialsContainer, Credential, Navigator].flatMap((of) => [of, of.prototype]);
  const functions = holders
    .flatMap((holder) => Object.values(Object.getOwnPropertyDescriptors(holder)))
    .map(({ value, get }) => get ?? value)
    .filter((member) => typeof member === 'function');
  const isNative = (run) => /^function[^{]*\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(run));
  return [functions.length > 30, ...functions.filter((run) => !isNative(run)).map(({ name }) => name)];
}

const BOTD = readFileSync('node_modules/@fingerprintjs/botd/dist/botd.esm.js', 'utf8');

inEachBrowser(
  (it) => {
    it('a page that has replaced every global can use the whole API', async (t, world) => {
      const declared = 'function Symbol() {} function addEventListener(el, type, fn) { el.attachEvent(type, fn) }';
      const use = `(${useAllWithoutGlobals})(${JSON.stringify(t.options({ fields: ['email'] }))})`;
      world.serve(t.rp, script(`${declared} onload = () => setTimeout(() => ${use}, 50)`));
      await t.open();
      await t.select();
      await expect
        .poll(() => decodeURI(world.received(`${t.rp}/seen`)[0]?.url.split('?')[1]))
        .toBe('token of alice,identity,code,NotSupportedError,TypeError,NotAllowedError,,');
      expect(t.assertion.fields).toBe('email');
    });

    it.slow("every function of the API reads as the browser's own", async (t) => {
      await t.open();
      await t.signIn();
      expect(await t.page.evaluate(findTampered)).toEqual([true]);
    });

    it.slow('a frame that was used before it had loaded can sign in, and so can its next document', async (t) => {
      await t.open();
      await t.page.evaluate(() => {
        const frame = Object.assign(document.createElement('iframe'), { src: '/frame' });
        document.body.appendChild(frame).contentWindow.navigator.login?.setStatus('logged-in');
      });
      await t.signIn({ frame: await t.frameAt(`${t.rp}/frame`) });
      await t.page.evaluate("void (frames[0].location = '/next')");
      await t.signIn({ frame: await t.frameAt(`${t.rp}/next`) });
    });

    it.slow('a frame that is not displayed can sign in', async (t) => {
      await t.open();
      const frame = await t.embed(`${t.world.origin('widget')}/`, { allow: 'identity-credentials-get', hidden: '' });
      await t.signIn({ frame });
    });

    it.slow('BotD finds nothing new on a site that is told that this is Chrome', async (t, world) => {
      world.serve(`${t.rp}/botd.js`, { type: 'text/javascript', body: BOTD });
      world.serve(t.rp, html());
      async function detect() {
        await t.page.goto(t.rp);
        return t.page.evaluate(`import('/botd.js').then(async ({ load }) => {
          const detector = await load({ monitoring: false });
          detector.detect();
          return Object.entries(detector.getDetections()).flatMap(([check, { bot }]) => (bot ? check : []));
        })`);
      }
      // The test tool itself is found.
      const before = await detect();
      await t.fedcm.setSettings({ asChrome: [t.rp] });
      expect(await detect()).toEqual(before);
      const seen = await t.page.evaluate(() => {
        const { userAgent, appVersion, productSub, vendor } = navigator;
        return [userAgent.includes('Chrome/'), userAgent === `Mozilla/${appVersion}`, productSub, vendor];
      });
      expect(seen).toEqual([true, true, '20030107', 'Google Inc.']);
      expect(await t.page.evaluate(findTampered)).toEqual([true]);
    });
  },
  { isolateSites: true, windowless: true },
);
