// What a developer gets from a failed call: the provider's words, a check, a report, and the popup's summary.
import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser } from '../harness/browsers.js';
import { openDevTools } from '../harness/devtools.js';
import { click, exists, textOf, waitFor } from '../harness/pages.js';
import { ALICE, BOB, redirect, WELL_KNOWN } from '../harness/world.js';

const cardsIn = (page) =>
  page.evaluate(() => [...document.querySelectorAll('.detail > [data-code]')].map(({ dataset }) => dataset.code));

/** Bob is refused, in words that name him. */
async function beRefused(t, world, options) {
  world.accounts([ALICE, { ...BOB, login_hints: ['hinted'] }]);
  world.serve('/assertion', ({ headers }) => ({
    status: 400,
    type: 'text/plain',
    cors: false,
    body: `Origin does not match client_id for Bob Sample <bob@example.com>, n0nce \`\`\` ${headers.cookie}`,
  }));
  await t.open();
  const call = await t.get({ nonce: 'n0nce', params: { scope: 'payroll' }, ...options });
  await t.select(options?.loginHint ? 0 : 1);
  await t.dismiss('Error');
  await call.fails('IdentityCredentialError', 'assertion-http-error');
}

/** Pastes into `page`, which must get what the preview in `view` shows. */
async function pasteReport(view, page = view) {
  await expect.poll(() => textOf(view, '.actions')).toContain('Copied');
  const shown = await view.evaluate(() => document.querySelector('textarea[name="report"]').value);
  await page.bringToFront();
  await page.evaluate(() => document.body.appendChild(document.createElement('textarea')).focus());
  await page.keyboard.down('Control');
  await page.keyboard.press('v');
  await page.keyboard.up('Control');
  await expect.poll(() => page.evaluate(() => document.activeElement.value)).toBe(shown);
  await page.evaluate(() => document.activeElement.remove());
  return shown;
}

inEachBrowser(
  (it) => {
    it.firefox("a refusal is shown in the provider's words, which stay out of the console", async (t, world, s) => {
      const printed = [];
      t.page.on('console', (message) => printed.push(message.text()));
      await beRefused(t, world);
      const options = await s.openExtensionPage('/options.html');
      await expect.poll(() => cardsIn(options)).toEqual(['assertion-http-error']);
      expect(await textOf(options, '.quote')).toMatch(/Origin does not match client_id for Bob Sample.*\[redacted\]$/);
      expect(await t.fedcm.explainLastFailure()).toContain('Origin does not match client_id');
      await expectAccessible(options);
      await expect.poll(() => printed.join()).toContain('[assertion-http-error]');
      expect(printed.join()).not.toMatch(/Bob|does not match/);
    });

    it.firefox('a config with several faults names them all', async (t, world, s) => {
      world.serve(WELL_KNOWN, { type: 'text/plain', json: {} });
      world.config({ accounts_endpoint: 'http://backend/accounts', id_assertion_endpoint: undefined, login_url: 7 });
      await t.open();
      await (await t.get()).fails('NetworkError', 'well-known-wrong-mime-type');
      const options = await s.openExtensionPage('/options.html');
      await expect
        .poll(() => cardsIn(options))
        .toEqual(['well-known-wrong-mime-type', 'config-invalid-endpoint', 'config-missing-endpoint']);
      expect(await textOf(options, '.detail')).toMatch(
        /http:\/\/backend\/accounts.*id_assertion_endpoint.*"login_url": 7/s,
      );
    });

    it.firefox('withheld cookies are folded, and lead only when they explain a failure', async (t, world, s) => {
      const cookies = Array.from({ length: 20 }, (_, index) => `lax${index}=1; SameSite=Lax; Secure`);
      world.serve('/session', redirect(t.rp, { 'Set-Cookie': cookies, 'Set-Login': 'logged-in' }));
      await t.open();
      await t.signIn();
      const options = await s.openExtensionPage('/options.html');
      await expect.poll(() => textOf(options, '.remarks')).toBe('Cookies that were not sent or not stored: 20');
      expect(await cardsIn(options)).toEqual([]);

      world.serve('/accounts', { status: 401 });
      await t.page.bringToFront();
      const call = await t.get();
      await t.dismiss('ConfirmIdpLogin');
      await call.result();
      await expect.poll(() => cardsIn(options)).toEqual(['accounts-cookies-withheld', 'cookie-withheld']);
      expect(await textOf(options, '[data-code="cookie-withheld"]')).toContain('19 more');
    });

    it.slow("one click runs the checker with the call's values", async (t, world, s) => {
      await beRefused(t, world);
      const options = await s.openExtensionPage('/options.html');
      await click(options, 'button[name="check"]');
      await waitFor(options, '[data-check="assertion"][data-status="failed"]');
      expect(await exists(options, '[data-check="assertion, from another origin"][data-status="not-checked"]')).toBe(
        true,
      );
      expect(await textOf(options, '[aria-label="Report"]')).toMatch(/\d+ passed, \d+ failed, \d+ not checked/);
      const [ofCall, ofChecker] = world.received('/assertion');
      expect([ofChecker.form, ofChecker.headers.origin]).toEqual([ofCall.form, t.rp]);
      expect(world.received('/disconnect')).toEqual([]);
      await expectAccessible(options);
    });

    it.chromium(
      'one click copies a report that holds nothing private, whatever the log reveals',
      async (t, world, s) => {
        await t.fedcm.setSettings({ revealSecrets: true });
        await beRefused(t, world, { loginHint: 'hinted' });
        const options = await s.openExtensionPage('/options.html');
        await click(options, 'button[name="copy-report"]');
        const report = await pasteReport(options);
        expect(report).toMatch(/^### FedCM: `assertion-http-error`\n.*assertion POST -> 400\n {2}Cookies sent: 1\n/s);
        expect(report).not.toMatch(/bob|alice|none=1|n0nce|payroll|hinted|does not match|\.test/i);
      },
    );

    it.slow("the provider's words are copied only when ticked, for that entry alone", async (t, world, s) => {
      await t.fedcm.setSettings({ revealSecrets: true });
      await beRefused(t, world, { loginHint: 'hinted' });
      await (await t.get({ mediation: 'silent' })).result();
      const options = await s.openExtensionPage('/options.html');
      const [newest, refused] = ['.entries li:first-child button', '.entries li:nth-child(2) button'];
      await click(options, refused);
      await options.evaluate(() => {
        // As in a DevTools panel of Chromium.
        navigator.clipboard.writeText = () => Promise.reject(new Error('Refused'));
        document.querySelector('button[name="preview-report"]').focus();
      });
      for (const key of ['Enter', 'Tab', 'Space']) await options.keyboard.press(key === 'Space' ? ' ' : key);
      await waitFor(options, 'input[name="report-provider-words"]:checked');
      await expectAccessible(options);
      await click(options, 'button[name="copy-report"]');
      const report = await pasteReport(options);
      expect(report).toMatch(/````text\n.*Origin does not match client_id/s);
      expect(report).toContain(`POST ${t.idp}/assertion -> 400`);
      expect(report).not.toMatch(/bob|alice|none=1|n0nce|payroll|hinted/i);

      for (const entry of [newest, refused]) {
        await click(options, entry);
        await click(options, 'button[name="preview-report"]');
        await waitFor(options, 'input[name="report-provider-words"]:not(:checked)');
      }
    });

    it.slow('a report can be copied from the DevTools panel', async (t, world, s) => {
      await beRefused(t, world);
      await t.page.bringToFront();
      const devTools = await openDevTools(s, t);
      const panel = await devTools.showPanel();
      // A panel that has only just been shown may miss a click.
      const press = () => click(panel, 'button[name="copy-report"]').then(() => exists(panel, '.report-preview'));
      await expect.poll(press).toBe(true);
      expect(await pasteReport(panel, await s.openExtensionPage('/options.html'))).toMatch(/^### FedCM: `assertion-/);
      await devTools.close();
    });

    it.chromium(
      "the popup tells of its tab's last failure, links to the entry, and forgets it after a sign-in",
      async (t, world, s) => {
        world.serve('/config.json', { status: 404 });
        await t.open();
        await (await t.get()).fails('NetworkError', 'config-http-error');
        const other = await s.newTab();
        await other.open({ status: 'logged-out' });
        await (await other.get()).fails('NetworkError', 'idp-logged-out');
        await t.page.bringToFront();
        const popup = await s.openExtensionPage('/popup.html', { beside: t });
        await expect
          .poll(() => textOf(popup, '.last-failure'))
          .toMatch(/could not offer you a sign-in.*provider refused.*The config file/s);
        await expectAccessible(popup);
        const link = await popup.evaluate(() => document.querySelector('.last-failure a').getAttribute('href'));
        const options = await s.openExtensionPage(link);
        await expect.poll(() => cardsIn(options)).toEqual(['config-http-error']);

        world.config({});
        await t.page.bringToFront();
        await t.signIn();
        const [{ tabId }] = await t.log().then((log) => log.filter(({ api }) => api === 'get'));
        expect((await s.command('getTab', { tabId })).lastFailure).toBeUndefined();
      },
    );
  },
  { windowless: true },
);
