// "Check …" on a log entry repeats that call, so the checker fails where the call did, and nowhere else.
import { expect } from 'vitest';
import { checkRequestsOf } from '../../lib/tools/log-views/check-request.ts';
import { inEachBrowser } from '../harness/browsers.js';
import { click, waitFor } from '../harness/pages.js';
import { ALICE, approved, WELL_KNOWN } from '../harness/world.js';

/** Checks the latest call, and gives the errors' codes. Node has no options page, and sends the button's command. */
async function errorsOfCheck(t, s) {
  if (s.name === 'node') {
    const [request] = checkRequestsOf((await t.log()).findLast(({ api }) => api === 'get'));
    const { findings } = await s.command('checkProvider', request);
    return findings.filter(({ level }) => level === 'error').map(({ code }) => code);
  }
  const options = await s.openExtensionPage('/options.html');
  await click(options, 'button[name="check"]');
  await waitFor(options, '[aria-label="Report"]');
  return options.evaluate(() =>
    [...document.querySelectorAll('[aria-label="Report"] [data-level="error"]')].map(({ dataset }) => dataset.code),
  );
}

const refuseIf = (world, isRefused) =>
  world.serve('/assertion', (request) =>
    isRefused(request.form) ? { status: 400, json: { error: { code: 'invalid_request' } } } : world.standard(request),
  );

async function expectRefusalAgain(t, s, call) {
  await t.dismiss('Error');
  await call.fails('IdentityCredentialError', 'assertion-error');
  const { length } = t.world.received('/assertion');
  expect(await errorsOfCheck(t, s)).toContain('assertion-error');
  const [ofCall, ofChecker] = t.world.received('/assertion').slice(length - 1);
  expect(ofChecker.form).toEqual(ofCall.form);
}

inEachBrowser(
  (it) => {
    for (const hint of ['loginHint', 'domainHint']) {
      it.logic(`a call that fails for its ${hint} fails in the checker`, async (t, _, s) => {
        await t.open();
        // The nonce pushes the hint out of the options that the log keeps.
        const call = await t.get({ nonce: 'n'.repeat(7900), [hint]: 'nobody.example' });
        await t.dismiss('ConfirmIdpLogin');
        await call.result();
        expect(await errorsOfCheck(t, s)).toContain('accounts-filtered-out');
      });
    }

    for (const [name, options, isRefused] of [
      ['mode', { mode: 'active' }, ({ mode }) => mode === 'active'],
      ['fields', { fields: ['tel'] }, ({ fields }) => fields === 'tel'],
      ['empty list of fields', { fields: [] }, ({ fields }) => fields === undefined],
    ]) {
      it.logic(`a call that is refused for its ${name} is refused in the checker`, async (t, world, s) => {
        refuseIf(world, isRefused);
        await t.open();
        const call = await t.get(options);
        await t.select(0);
        await expectRefusalAgain(t, s, call);
      });
    }

    it.logic('a refused auto re-authentication is refused in the checker', async (t, world, s) => {
      refuseIf(world, (form) => form.is_auto_selected === 'true');
      await t.open();
      await t.signIn();
      world.accounts([approved(ALICE)]);
      const call = await t.get({ mediation: 'optional' });
      await expect.poll(() => t.fedcm.getDialogType()).toBe('Error');
      await expectRefusalAgain(t, s, call);
    });

    it.logic('a provider under skipWellKnown is not blamed for that file', async (t, world, s) => {
      await t.fedcm.setSettings({ skipWellKnown: [t.idp] });
      world.serve(WELL_KNOWN, { status: 404 });
      world.serve('/accounts', { status: 500 });
      await t.open();
      const call = await t.get();
      await t.dismiss('ConfirmIdpLogin');
      await call.result();
      expect(await errorsOfCheck(t, s)).toEqual(['accounts-http-error']);
    });
  },
  { windowless: true },
);
