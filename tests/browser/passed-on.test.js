// Calls that are the browser's go through our wrappers, and must come out as they do without the extension.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startTestIdp } from 'fedcm-mediator/test-idp';
import { expect, onTestFinished } from 'vitest';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { test } from '../harness/pool.js';
import { FULL_ONLY, firefoxInFullOnly } from '../harness/suite.js';
import { script } from '../harness/world.js';

/** Runs in the page, and tells how each call fails. */
async function failAll() {
  const { credentials } = navigator;
  const challenge = new Uint8Array(16);
  const deep = (depth) => (depth > 0 ? deep(depth - 1) : credentials.get({ publicKey: {} }));
  const calls = {
    malformed: () => credentials.get({ publicKey: {} }),
    deep: () => deep(12),
    noType: () => credentials.get({}),
    otherSite: () => credentials.get({ publicKey: { challenge, rpId: 'elsewhere.example' } }),
    aborted: () => credentials.get({ publicKey: { challenge }, signal: AbortSignal.abort() }),
    getter: () =>
      credentials.get({
        get publicKey() {
          throw new Error('Of the page');
        },
      }),
    store: () => credentials.store({}),
    preventSilentAccess: () => credentials.preventSilentAccess.call({}),
    container: async () => Navigator.prototype.credentials,
    // This one is ours.
    setStatus: () => navigator.login.setStatus('unknown'),
  };
  const frames = ({ stack = '' }) => stack.split('\n').filter((line) => /:\d+:\d+/.test(line));
  const seen = {};
  for (const [name, call] of Object.entries(calls)) seen[name] = await call().catch((e) => [e.name, ...frames(e)]);

  const unhandled = [];
  addEventListener('unhandledrejection', ({ reason }) => unhandled.push(reason.name));
  for (const name of ['malformed', 'noType', 'preventSilentAccess']) calls[name]();
  calls.store().catch(() => {});
  await calls.otherSite().catch(() => {});
  await new Promise((resolve) => setTimeout(resolve, 100));
  return { ...seen, unhandled: unhandled.sort() };
}

for (const name of BROWSERS)
  test(
    `${name}: errors have the stacks that they have without us, and are reported alike`,
    firefoxInFullOnly(name),
    async ({ pool }) => {
      const world = pool.server.newWorld();
      world.serve(world.rp, script(`var failures = (${failAll})()`));
      async function visit({ browser }) {
        const page = await browser.newPage();
        await page.goto(world.rp);
        const seen = await page.evaluate('failures.then(JSON.stringify)');
        await page.close();
        return JSON.parse(seen);
      }
      const plain = await visit(await pool.plain(name));
      expect(plain.malformed.slice(0, 2)).toEqual(['TypeError', expect.stringContaining(world.rp)]);
      expect(plain.unhandled).toContain('TypeError');
      expect(await visit(await pool.session(name))).toEqual(plain);
    },
  );

/** Runs in the page. The browser reads or refuses something in each call, which shows when the call has reached it. */
function callAll() {
  const { credentials } = navigator;
  const order = [];
  const note = (text) => () => void order.push(text);
  credentials.get(Object.defineProperty({}, 'mediation', { get: note('get') })).catch(() => {});
  order.push('returned');
  credentials.store({}).catch(note('store'));
  credentials.preventSilentAccess.call({}).catch(note('preventSilentAccess'));
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(order);
    port2.postMessage('');
  });
}

inEachBrowser((it) => {
  it('calls reach the browser in the same task, while the background sleeps', async (t, _, s) => {
    await t.open();
    await s.background.sleep();
    expect(await t.page.evaluate(callAll)).toEqual(['get', 'returned', 'store', 'preventSilentAccess']);
  });
});

/** A profile whose user lets sites sign them in with a saved password, unasked. */
function profileWithAutoSignIn() {
  const folder = mkdtempSync(join(tmpdir(), 'fedcm-passwords-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  mkdirSync(join(folder, 'Default'));
  const profile = { was_auto_sign_in_first_run_experience_shown: true };
  writeFileSync(join(folder, 'Default', 'Preferences'), JSON.stringify({ profile }));
  return folder;
}

// Firefox has no password credentials.
test.runIf(BROWSERS.includes('chromium'))('a "Sign out" link stops the sign-in with a saved password', FULL_ONLY, () =>
  withOwnBrowser('chromium', async (start) => {
    const s = await start({ userDataDir: profileWithAutoSignIn(), ignoreDefaultArgs: ['--enable-automation'] });
    const site = await startTestIdp();
    onTestFinished(site.close);
    const { page } = await s.newTab();
    const signedInAs = () =>
      page.evaluate(
        "navigator.credentials.get({ password: true, mediation: 'silent' }).then((found) => found?.id ?? 'nobody')",
      );
    await page.goto('chrome://password-manager/passwords');
    const saved = { url: site.origin, username: 'alice', password: 'secret', note: '', useAccountStore: false };
    await page.evaluate((entry) => chrome.passwordsPrivate.addPassword(entry), saved);
    await page.goto(site.origin);
    await expect.poll(signedInAs).toBe('alice');
    await s.background.sleep();
    await page.evaluate(
      `document.body.innerHTML = '<a href="/?out" onclick="navigator.credentials.preventSilentAccess()">Sign out</a>'`,
    );
    await Promise.all([page.waitForNavigation(), page.click('a')]);
    expect(await signedInAs()).toBe('nobody');
  }),
);
