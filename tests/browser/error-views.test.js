// What a person is told when a provider refuses or is down, and where they can go from there.
import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { answerPrompt, openAsPerson, promptOf } from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { openForNotice } from '../harness/notice.js';
import { click, pageAt, textOf } from '../harness/pages.js';
import { ALICE, approved, BOB, html } from '../harness/world.js';

const DENIED = { json: { error: { error: 'access_denied' } } };

const refuseAlice = (world, refusal = DENIED) =>
  world.serve('/assertion', (request) => (request.form.account_id === 'alice' ? refusal : world.standard(request)));

async function signInAsAlice(t, world) {
  world.accounts([approved(ALICE), approved(BOB)]);
  await t.open();
  await t.signIn();
}

const idsIn = ({ view }) => view.accounts.map(({ id }) => id);

/** The user waits for the login page, which sets no status, and closes its window after `change`. */
async function closeLoginWindow(t, s, change) {
  const page = await pageAt(s.browser, `${t.idp}/login`);
  change?.();
  await page.close();
}

inEachBrowser((it) => {
  it.logic('"Back" from an error shows the accounts of now, or that there are none', async (t, world) => {
    refuseAlice(world);
    await t.open();
    await t.get({ mode: 'active' });
    await t.select();
    await t.dialog('Error');
    world.accounts([BOB, approved(ALICE)]);
    await t.fedcm.clickDialogButton('ErrorBack');
    await t.fedcm.waitForDialog({ type: 'AccountChooser' });
    expect((await t.select(1)).ids).toEqual(['bob', 'alice']);
    await t.fedcm.waitForDialog({ type: 'Error' });
    world.serve('/accounts', { status: 401 });
    await t.fedcm.clickDialogButton('ErrorBack');
    await t.fedcm.waitForDialog({ type: 'ConfirmIdpLogin' });
    expect(world.received('/login')).toEqual([]);
  });

  it.logic("closing the provider's window goes back to the accounts of now", async (t, world, s) => {
    world.config({ supports_use_other_account: true });
    world.serve('/login', html());
    await t.open();
    await t.get({ mode: 'active' });
    await answerPrompt(s, await promptOf(s, 'AccountChooser'), { action: 'login', provider: 0 });
    await closeLoginWindow(t, s, () => world.accounts([BOB]));
    expect(idsIn(await promptOf(s, 'AccountChooser'))).toEqual(['bob']);
  });

  it.logic('a person who closes the login window is asked about an account that is there now', async (t, world, s) => {
    await signInAsAlice(t, world);
    world.serve('/accounts', { status: 401 });
    world.serve('/login', html());
    await openAsPerson(t, s);
    await t.fedcm.setSettings({ passivePrompts: 'auto' });
    const given = await t.get({ mode: 'active', mediation: 'optional' });
    await closeLoginWindow(t, s);
    await given.fails('NetworkError', 'login-not-completed');
    await s.expectNothingLeft();

    await t.get({ mode: 'active', mediation: 'optional' });
    await closeLoginWindow(t, s, () => world.accounts([approved(ALICE)]));
    expect(idsIn(await promptOf(s, 'AccountChooser'))).toEqual(['alice']);
  });

  for (const [outage, answer, pageSees] of [
    ['502', { status: 502 }, ''],
    ['503 without CORS headers', { status: 503, cors: false }, ''],
    ['a dropped connection', (_, response) => void response.destroy(), ''],
    ['temporarily_unavailable', { json: { error: { error: 'temporarily_unavailable' } } }, 'temporarily_unavailable'],
  ]) {
    it.logic(`${outage} in place of a token is an outage to the dialog and the popup`, async (t, world, s) => {
      world.serve('/assertion', answer);
      await t.open();
      const call = await t.get();
      await t.select();
      const { tabId, view } = await promptOf(s, 'Error');
      expect(view.error.error).toBe('temporarily_unavailable');
      await t.press('Error', 'ErrorGotIt');
      expect(await call.fails('IdentityCredentialError')).toMatchObject({ error: pageSees });
      expect((await s.command('getTab', { tabId })).lastFailure.blame).toBe('outage');
    });
  }

  it.logic('an outage is still one after a look at the login page', async (t, world, s) => {
    world.serve('/accounts', { status: 503 });
    world.serve('/login', html());
    await openForNotice(t);
    const call = await t.get({ mode: 'active' });
    const prompt = await promptOf(s, 'ConfirmIdpLogin');
    await answerPrompt(s, prompt, { action: 'login', provider: 0 });
    await closeLoginWindow(t, s);
    await call.fails('NetworkError', 'accounts-http-error');
    expect((await s.command('getTab', { tabId: prompt.tabId })).lastFailure.blame).toBe('outage');
  });

  it.slow('a list of several providers says which one is down', async (t, world, s) => {
    const idps = [t.idp, world.origin('second'), world.origin('third')];
    world.serve(`${idps[1]}/accounts`, { status: 503 });
    world.serve(`${idps[2]}/accounts`, { status: 401 });
    await t.open({ idps });
    await t.get({ providers: idps.map((idp) => t.provider({}, idp)) });
    const dialog = await s.dialogPage();
    await expect
      .poll(() => textOf(dialog))
      .toMatch(/Sign in to second\S+\nNot available right now\n.*Sign in to third/s);
    expect((await textOf(dialog)).match(/Not available/g)).toHaveLength(1);
    await expectAccessible(dialog);
  });

  it.slow('an error window stays while its tab is on the site, and goes when it leaves', async (t, world, s) => {
    world.serve('/config.json', { status: 503 });
    await openForNotice(t);
    await (await t.get({ mode: 'active' })).fails('NetworkError');
    await s.dialogPage('Error');
    await t.page.goto(`${world.origin('www.rp')}/other-ways`);
    await s.dialogPage('Error');
    await t.page.goto(world.origin('elsewhere'));
    await s.expectNothingLeft();
  });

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
