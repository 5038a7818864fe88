import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser } from '../harness/browsers.js';
import { click, exists, textOf, waitFor } from '../harness/pages.js';
import { reached } from '../harness/reached-codes.js';
import { ALICE, BOB, WELL_KNOWN } from '../harness/world.js';
import { type } from './options-steps.js';

/** Clicks, and resolves to the file that the page would have saved. */
async function downloadBy(page, selector) {
  await page.evaluate(() => {
    window.saved = undefined;
    HTMLAnchorElement.prototype.click = function () {
      fetch(this.href).then(async (response) => Object.assign(window, { saved: await response.text() }));
    };
  });
  await click(page, selector);
  await expect.poll(() => page.evaluate('saved')).toBeDefined();
  return page.evaluate('saved');
}

const pickFile = (page, bytes) =>
  page.evaluate(
    (content) => {
      const picked = new DataTransfer();
      picked.items.add(new File([new Uint8Array(content)], 'backup.json'));
      Object.assign(document.querySelector('input[type=file]'), { files: picked.files }).dispatchEvent(
        new Event('change', { bubbles: true }),
      );
    },
    [...bytes],
  );

const codesIn = (page) =>
  page.evaluate(() =>
    [...document.querySelectorAll('[data-code]')].map(({ dataset }) => `${dataset.level} ${dataset.code}`),
  );
const JWT = ['{"alg":"none"}', '{"sub":"decoded-subject"}']
  .map((part) => Buffer.from(part).toString('base64url'))
  .join('.')
  .concat('.c2ln');

inEachBrowser((it) => {
  it.chromium('the log shows a timeline, filters by site, and keeps secrets out until asked', async (t, world, s) => {
    const options = await s.openExtensionPage('/options.html');
    await expect.poll(() => textOf(options)).toContain('No FedCM calls yet');
    await expectAccessible(options);
    world.accounts([{ ...ALICE, login_hints: ['a'] }, BOB]);
    world.serve('/assertion', { json: { token: JWT }, headers: { 'Set-Cookie': 'fresh=hush; SameSite=None; Secure' } });
    async function signIn() {
      await t.page.bringToFront();
      const call = await t.get({ loginHint: 'a' });
      await t.select();
      await call.result();
      await expect.poll(() => textOf(options, '.result')).toContain('IdentityCredential');
      await options.bringToFront();
      await options.evaluate(() =>
        document.querySelectorAll('details').forEach((details) => void details.setAttribute('open', '')),
      );
      return textOf(options, '.detail');
    }
    await t.open();
    const timeline = await signIn();
    for (const text of [
      '"loginHint": "a"',
      'login status of',
      'Sec-Fetch-Dest: webidentity',
      'Cookie: none=[redacted]',
      '"strict": it has SameSite=Strict',
      'Account "bob" is left out',
      'AccountChooser',
    ]) {
      expect(timeline).toContain(text);
    }
    await t.expectWarning('cookie-withheld', '"lax"');
    await expectAccessible(options);
    const har = await downloadBy(options, 'button[name="har"]');
    const paths = JSON.parse(har).log.entries.map(
      ({ request, response }) => `${response.status} ${new URL(request.url).pathname}`,
    );
    expect(paths.sort()).toEqual(
      [WELL_KNOWN, '/accounts', '/assertion', '/config.json', '/metadata'].map((path) => `200 ${path}`),
    );
    for (const kept of [timeline, har, JSON.stringify(await s.fedcm.getLog())])
      expect(kept).not.toMatch(/hush|none=1|eyJ/);

    await click(options, 'input[name="revealSecrets"]');
    await expect.poll(() => s.command('getSettings')).toMatchObject({ revealSecrets: true });
    expect(await signIn()).toMatch(/none=1.*"sub": "decoded-subject"/s);
    await options.evaluate(() => document.querySelector('.entry').focus());
    await options.keyboard.press('ArrowDown');
    await waitFor(options, '.entries li:nth-child(2) [aria-current="true"]');
    await type(options, 'input[name="filter"]', 'nowhere');
    await expect.poll(() => textOf(options)).toContain('No call matches');
    await t.fedcm.setSettings({ revealSecrets: false });
    expect(await s.fedcm.getLog()).toEqual([]);
  });

  it.chromium(
    'the checker lists every problem at once, and calls the assertion endpoint only when asked',
    async (t, world, s) => {
      world.serve(WELL_KNOWN, { type: 'text/plain', json: {} });
      world.config({
        login_url: undefined,
        signin_url: '/login',
        account_label: 1,
        branding: { background_color: '#fff', color: '#eee' },
      });
      world.accounts([ALICE, { id: 2, name: 'Two' }, { id: 'three' }]);
      world.serve('/metadata', { status: 404 });
      await t.open();
      const options = await s.openExtensionPage('/options.html#checker');
      await expectAccessible(options);
      for (const [name, value] of Object.entries({
        configUrl: t.provider().configURL,
        clientId: 'client',
        rpOrigin: t.rp,
      }))
        await type(options, `input[name="${name}"]`, value);
      await options.keyboard.press('Enter');
      const errors = [
        'well-known-wrong-mime-type',
        'config-earlier-name',
        'account-id-not-string',
        'account-without-identifier',
        'accounts-without-session',
        'accounts-without-fetch-dest',
        'accounts-readable-by-sites',
      ];
      const warnings = ['member-ignored', 'branding-ignored', 'client-metadata-failed'];
      await expect
        .poll(() => codesIn(options))
        .toEqual([...errors.map((code) => `error ${code}`), ...warnings.map((code) => `warning ${code}`)]);
      reached(...warnings);
      await expectAccessible(options);
      expect(world.received('/assertion')).toEqual([]);

      await click(options, 'input[name="assertion"]');
      await click(options, 'button[type="submit"]');
      await expect.poll(() => codesIn(options)).toContain('error assertion-accepts-any-origin');
      reached('assertion-accepts-any-origin');
      // Only the probe of the session goes without the cookie, and none has a Lax or Strict one.
      const cookies = world.received('/assertion').map(({ headers }) => headers.cookie);
      expect([cookies[0], cookies.filter((cookie) => cookie !== 'none=1')]).toEqual(['none=1', [undefined]]);
      expect(await textOf(options)).not.toContain('token of alice');
    },
  );

  it.chromium('state can be searched, edited, exported, reset and imported', async (t, _, s) => {
    await t.open();
    await t.signIn();
    const options = await s.openExtensionPage('/options.html#state');
    await expect.poll(() => textOf(options)).toContain('Connected accounts (1)');
    await expectAccessible(options);
    await type(options, 'input[name="origin"]', 'typed.example/path');
    await options.keyboard.press('Enter');
    await expect.poll(() => textOf(options)).toContain('https://typed.example');
    await click(options, 'input[name="silentAccess"]');
    await expect.poll(() => exists(options, 'input[name="silentAccess"]:checked')).toBe(false);
    await type(options, 'input[name="search"]', 'typed');
    await expect.poll(() => textOf(options)).toMatch(/Login status \(1\).*Connected accounts \(0\)/s);
    await click(options, 'button[name="reset-origin"]');
    await expect.poll(() => textOf(options)).toContain('Login status (0)');

    await t.fedcm.setSettings({ strict: true });
    const [before, file] = [await s.command('getState'), await downloadBy(options, 'button[name="export"]')];
    await t.fedcm.setSettings({ strict: false });
    await click(options, 'button[name="reset-all"]');
    await click(options, 'button[name="reset-all"]');
    const empty = [{ profile: 'default', logins: [], sites: [] }];
    await expect.poll(() => s.command('getState')).toEqual(empty);

    await pickFile(options, Buffer.from(file.replace('"accountId": "alice"', '"accountId": 7')));
    await expect.poll(() => textOf(options, '[role="alert"]')).toContain('profiles.0.sites.0.connections.0.accountId');
    expect([await s.command('getState'), (await s.command('getSettings')).strict]).toEqual([empty, false]);
    await pickFile(options, Buffer.from(`\ufeff${file.replaceAll('\n', '\r\n')}`, 'utf16le'));
    await expect.poll(() => textOf(options, '[role="status"]')).toBe('Imported backup.json.');
    expect([await s.command('getState'), (await s.command('getSettings')).strict]).toEqual([before, true]);
  });

  it.firefox('the settings take an origin as people type it, and refuse what is none', async (_, __, s) => {
    const options = await s.openExtensionPage('/options.html#settings');
    for (const text of [' IdP.example:8443/config.json ', 'not an origin']) {
      await type(options, 'input[name="skipWellKnown"]', text);
      await options.keyboard.press('Enter');
    }
    await expect.poll(() => textOf(options, '[role="alert"]')).toContain('"not an origin" is not an origin');
    await expect.poll(() => s.command('getSettings')).toMatchObject({ skipWellKnown: ['https://idp.example:8443'] });
    await expectAccessible(options);
  });
});
