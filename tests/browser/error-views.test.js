// What a person is told when a provider refuses or is down, and where they can go from there.
import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser } from '../harness/browsers.js';
import { openForNotice } from '../harness/notice.js';
import { click, textOf } from '../harness/pages.js';
import { ALICE, approved, BOB } from '../harness/world.js';

const DENIED = { json: { error: { error: 'access_denied' } } };

const refuseAlice = (world, refusal = DENIED) =>
  world.serve('/assertion', (request) => (request.form.account_id === 'alice' ? refusal : world.standard(request)));

async function signInAsAlice(t, world) {
  world.accounts([approved(ALICE), approved(BOB)]);
  await t.open();
  await t.signIn();
}

inEachBrowser((it) => {
  it.logic('an error leads back to the list, where another account signs in', async (t, world) => {
    await signInAsAlice(t, world);
    refuseAlice(world);
    const call = await t.get({ mode: 'active', mediation: 'optional' });
    await t.fedcm.waitForDialog({ type: 'Error' });
    await t.fedcm.clickDialogButton('ErrorBack');
    expect((await t.select(1)).ids).toEqual(['alice', 'bob']);
    expect(await call.result()).toMatchObject({ token: 'token of bob', isAutoSelected: false });
    await t.expectWarning('assertion-error', 'access_denied');
    expect((await t.log()).at(-1).failure).toBeUndefined();
  });

  it.logic("closing the list after an error gives the page the provider's error, and no cooldown", async (t, world) => {
    refuseAlice(world);
    await t.open();
    const call = await t.get();
    await t.select();
    await t.press('Error', 'ErrorBack');
    await t.dismiss();
    expect(await call.fails('IdentityCredentialError', 'assertion-error')).toMatchObject({ error: 'access_denied' });
    await t.get();
    await t.dialog();
  });

  it.logic('the error of a silent call leads to no list', async (t, world, s) => {
    await signInAsAlice(t, world);
    refuseAlice(world);
    const call = await t.get({ mediation: 'silent' });
    await t.fedcm.waitForDialog({ type: 'Error' });
    await expect(t.fedcm.clickDialogButton('ErrorBack')).rejects.toMatchObject({ code: 'no such alert' });
    const [{ tabId, serial }] = await s.command('getDialogs');
    await s.command('answerDialog', { tabId, serial, choice: { action: 'back' } });
    await call.fails('IdentityCredentialError');
  });

  for (const [answer, refusal, isPickedAgain] of [
    ['access_denied', DENIED, false],
    ['403', { status: 403, json: {} }, false],
    ['403 without CORS headers', { status: 403, json: {}, cors: false }, true],
    ['503', { status: 503, json: {} }, true],
    ['server_error', { json: { error: { error: 'server_error' } } }, true],
  ]) {
    it.logic(
      `after ${answer}, the next call ${isPickedAgain ? 'tries the account again' : 'asks'}`,
      async (t, world, s) => {
        await signInAsAlice(t, world);
        refuseAlice(world, refusal);
        const refused = await t.get();
        await t.select();
        await t.press('Error', 'ErrorGotIt');
        await refused.fails('IdentityCredentialError');
        await s.background.sleep();
        world.serve('/assertion', (request) => world.standard(request));
        if (!isPickedAgain) {
          await t.signIn({ mediation: 'optional' });
          expect(JSON.stringify((await t.log()).at(-1).events)).toContain('The provider refused the connected account');
        }
        expect(await (await t.get({ mediation: 'optional' })).result()).toMatchObject({ isAutoSelected: true });
      },
    );
  }

  it.logic('a person hears that the accounts endpoint is down, and can still go on to log in', async (t, world, s) => {
    await openForNotice(t);
    world.serve('/accounts', { status: 503 });
    const call = await t.get({ mode: 'active' });
    await t.dialog('ConfirmIdpLogin');
    expect((await s.command('getDialogs'))[0].view.providers).toMatchObject([{ isDown: true }]);
    expect(world.received('/login')).toEqual([]);
    world.accounts([ALICE]);
    await t.fedcm.clickDialogButton('ConfirmIdpLoginContinue');
    await t.fedcm.waitForDialog({ type: 'AccountChooser' });
    await t.select();
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
  });

  it.slow(
    "a person who presses the site's button is told that the provider is down, and the page does not wait",
    async (t, world, s) => {
      await openForNotice(t);
      const outcomes = [];
      for (const [status, words] of [
        [503, 'is not available right now'],
        [404, 'Something went wrong'],
      ]) {
        world.serve('/config.json', { status });
        await t.page.bringToFront();
        outcomes.push(await (await t.get({ mode: 'active' })).fails('NetworkError', 'config-http-error'));
        const dialog = await s.dialogPage('Error');
        expect(await textOf(dialog)).toContain(words);
        await expectAccessible(dialog);
        await click(dialog, '[data-action="cancel"]');
        await s.expectNothingLeft();
      }
      expect(outcomes[0]).toEqual(outcomes[1]);

      world.config({});
      world.serve('/accounts', { status: 503 });
      await t.get({ mode: 'active' });
      expect(await textOf(await s.dialogPage('ConfirmIdpLogin'))).toContain('is not available right now');
    },
  );
});
