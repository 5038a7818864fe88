// What a developer gets from a failed call: the provider's words, a check, a report, and the popup's summary.
import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser } from '../harness/browsers.js';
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

inEachBrowser(
  (it) => {
    it.once("a refusal is shown in the provider's words, which stay out of the console", async (t, world, s) => {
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

    it.once('a config with several faults names them all', async (t, world, s) => {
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

    it.once('withheld cookies are folded, and lead only when they explain a failure', async (t, world, s) => {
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
      const [ofCall, , ofChecker] = world.received('/assertion');
      expect([ofChecker.form, ofChecker.headers.origin]).toEqual([ofCall.form, t.rp]);
      expect(world.received('/disconnect')).toEqual([]);
      await expectAccessible(options);
    });

    it.once('one click copies a report that holds nothing private, whatever the log reveals', async (t, world, s) => {
      await t.fedcm.setSettings({ revealSecrets: true });
      await beRefused(t, world, { loginHint: 'hinted' });
      const options = await s.openExtensionPage('/options.html');
      await click(options, 'button[name="copy-report"]');
      await expect.poll(() => textOf(options, '.actions')).toContain('Copied');
      await options.evaluate(() => document.body.appendChild(document.createElement('textarea')).focus());
      await options.keyboard.down('Control');
      await options.keyboard.press('v');
      await options.keyboard.up('Control');
      const pasted = () => options.evaluate(() => document.querySelector('textarea').value);
      await expect
        .poll(pasted)
        .toMatch(/^### FedCM: `assertion-http-error`\n.*````text\n.*Origin does not match client_id/s);
      expect(await pasted()).toContain(`POST ${t.idp}/assertion -> 400`);
      expect(await pasted()).not.toMatch(/bob|alice|none=1|n0nce|payroll|hinted/i);
    });

    it.once(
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
