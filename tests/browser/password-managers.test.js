// Other scripts that take over `navigator.credentials`.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { extensionPath } from 'fedcm-mediator/automation';
import { expect, test } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { exists, textOf, waitFor } from '../harness/pages.js';
import { FULL_ONLY } from '../harness/suite.js';
import { html } from '../harness/world.js';

const PASSKEY = { value: 'passkey of the manager' };
const READ = 'var original = navigator.credentials;';
/** Like KeePassXC's, it knows only passkeys, and has no `preventSilentAccess`. */
const GET = `async get(options) { return options.publicKey ? '${PASSKEY.value}' : null }`;
const replaceBy = (object) => `Object.defineProperty(navigator, 'credentials', { value: ${object} });`;

const REPLACEMENTS = {
  'an object': READ + replaceBy(`{ ${GET} }`),
  'an instance of a class': READ + replaceBy(`new (class { ${GET} })()`),
  'a getter on the prototype': `${READ} var own = { ${GET} };
    Object.defineProperty(Navigator.prototype, 'credentials', { get: () => own });`,
};

/** As Google's script does it, on the page's first line. */
const DETECT = `var knowsMode = false;
  navigator.credentials.get({ identity: { get mode() { knowsMode = true } } }).catch(() => {});
  var detected = ['IdentityCredential' in window, knowsMode];`;

function openWith(t, ...scripts) {
  t.world.serve(t.rp, html(scripts.map((code) => `<script>${code}</script>`).join('')));
  return t.open();
}

const askForPasskey = async (t) => (await t.call('navigator.credentials.get({ publicKey: {} })')).result();

inEachBrowser(
  (it, browser) => {
    for (const [name, code] of Object.entries(REPLACEMENTS)) {
      const declare = name === 'an object' ? it : it.slow;
      declare(`calls reach us past ${name} that answers null, and its passkeys work`, async (t) => {
        await openWith(t, code, DETECT);
        expect(await t.page.evaluate('detected')).toEqual([true, true]);
        expect(await askForPasskey(t)).toEqual(PASSKEY);
        expect(await (await t.call('navigator.credentials.get({ password: true })')).result()).toEqual({ value: null });
        await t.signIn();
        await t.page.evaluate('navigator.credentials.preventSilentAccess()');
        await (await t.get({ mediation: 'silent' })).fails('NetworkError', 'silent-not-possible');
      });
    }

    it.slow('so they do after a replacement that comes late, or that never reads the original', async (t) => {
      await openWith(t);
      await t.page.evaluate(`${REPLACEMENTS['an object']} 0`);
      await t.signIn();
      await openWith(t, replaceBy(`{ ${GET} }`));
      await t.signIn();
    });

    it.firefox('a second copy of the page script, as after an update, does not hang the page', async (t) => {
      await openWith(t, readFileSync(join(extensionPath(browser), 'page.js'), 'utf8'));
      expect(
        await t.page.evaluate('new Promise((done) => setTimeout(done, 0, typeof navigator.credentials.get))'),
      ).toBe('function');
    });

    it.firefox('a replacement that answers FedCM calls itself, or passes them on, is left to it', async (t, world) => {
      const refuse = 'async get() { throw new DOMException("", "SecurityError") }';
      await openWith(t, READ + replaceBy(`{ ${refuse} }`));
      await (await t.get()).fails('SecurityError');
      expect(world.fedcmRequests).toEqual([]);
      const addNonce = "(options.identity.providers[0].nonce = 'added', original.get(options))";
      await openWith(t, READ + replaceBy(`{ get: (options) => ${addNonce} }`));
      await t.signIn();
      expect([t.assertion.nonce, world.received('/assertion').length]).toEqual(['added', 1]);
    });

    it.slow('a frozen replacement or a proxy that passes calls on keeps FedCM, and fills no log', async (t) => {
      const passOn = '(options) => original.get(options)';
      for (const object of [`Object.freeze({ get: ${passOn} })`, `new Proxy(original, { get: () => ${passOn} })`]) {
        await openWith(t, READ + replaceBy(object), DETECT);
        await t.signIn();
        expect(await t.page.evaluate("'IdentityCredential' in window")).toBe(true);
      }
      expect((await t.log()).filter(({ failure }) => failure)).toEqual([]);
    });
  },
  { windowless: true },
);

inEachBrowser((it) => {
  it.firefox(
    'a frozen replacement that answers null leaves the page without FedCM, and the popup says why',
    async (t, _, s) => {
      await openWith(t, READ + replaceBy(`Object.freeze({ ${GET} })`), DETECT);
      expect(await t.page.evaluate('detected')).toEqual([false, false]);
      expect(await askForPasskey(t)).toEqual(PASSKEY);
      const popup = await s.openExtensionPage('/popup.html', { beside: t });
      await expect.poll(() => textOf(popup)).toContain("a password manager's passkey feature");
      await popup.bringToFront();
      await expectAccessible(popup);
      await popup.close();

      await openWith(t, REPLACEMENTS['an object']);
      await t.page.bringToFront();
      const next = await s.openExtensionPage('/popup.html', { beside: t });
      await waitFor(next, 'input[name="enabled"]');
      expect(await exists(next, '.shut-out')).toBe(false);
    },
  );
});

/** Each takes over `get` as some real password managers do, on the sites whose name starts with its own. */
const MANAGERS = `
const { credentials } = navigator;
const kind = location.host.split('-')[0];
const inner = credentials.get.bind(credentials);
const get = (options) => (options?.publicKey ? Promise.resolve('passkey of the manager') : inner(options));

if (kind === 'own') credentials.get = get;
if (kind === 'replaced') Reflect.defineProperty(navigator, 'credentials', { value: { ${GET} } });
if (kind === 'locked') Reflect.defineProperty(credentials, 'get', { value: get, writable: false, configurable: false });`;

test.for(BROWSERS)('%s: password managers that are extensions, loaded before us or after', FULL_ONLY, async (name) => {
  const folder = mkdtempSync(join(tmpdir(), 'fedcm-manager-'));
  const scripts = [{ matches: ['https://*/*'], js: ['wrap.js'], run_at: 'document_start', world: 'MAIN' }];
  writeFileSync(join(folder, 'wrap.js'), `(() => {${MANAGERS}})();`);
  writeFileSync(
    join(folder, 'manifest.json'),
    JSON.stringify({ manifest_version: 3, name: 'Manager', version: '1', content_scripts: scripts }),
  );

  for (const managerFirst of [true, false]) {
    await withOwnBrowser(name, async (start) => {
      const paths = managerFirst ? [folder, extensionPath(name)] : [extensionPath(name), folder];
      const s = await start({
        async install(browser) {
          for (const path of paths) await browser.installExtension(path);
        },
      });
      for (const kind of ['own', 'replaced', 'locked']) {
        const t = await s.newTab();
        // No browser promises an order between extensions, so "before" is also forced.
        if (managerFirst) await t.page.evaluateOnNewDocument(`if (isSecureContext) (() => {${MANAGERS}})()`);
        await t.open({ url: t.world.origin(kind) });
        expect(await askForPasskey(t)).toEqual(PASSKEY);
        const lockedOut =
          kind === 'locked' && (await t.page.evaluate('/^function get/.test(CredentialsContainer.prototype.get)'));
        if (!lockedOut) {
          await t.signIn();
          continue;
        }
        expect(await t.page.evaluate("'IdentityCredential' in window")).toBe(name === 'chromium');
        await waitFor(await s.openExtensionPage('/popup.html', { beside: t }), '.shut-out');
      }
    });
  }
  rmSync(folder, { recursive: true });
});
