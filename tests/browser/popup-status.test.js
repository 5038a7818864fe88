// The toolbar popup says what is true now, and loses nothing by a slip.
import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser } from '../harness/browsers.js';
import { centreOf, click, exists, press, textOf, waitFor } from '../harness/pages.js';
import { ALICE, approved, BOB } from '../harness/world.js';

const NUMBERED = approved({ ...ALICE, id: '108234567890123456789' });

async function statusOf(t, s) {
  const { tabId } = (await t.log()).findLast(({ api }) => api === 'get');
  return s.command('getTab', { tabId });
}
const blameOf = async (t, s) => (await statusOf(t, s)).lastFailure?.blame;

async function pause(t) {
  const dismissed = await t.get();
  await t.dismiss();
  await dismissed.fails('NetworkError');
  await (await t.get()).fails('NetworkError', 'cooldown');
}

inEachBrowser((it) => {
  it.logic('a failure is no longer told once its cause has gone', async (t, _, s) => {
    await t.open();
    await pause(t);
    expect(await blameOf(t, s)).toBe('paused');
    await t.fedcm.resetCooldown();
    expect(await blameOf(t, s)).toBeUndefined();

    await t.fedcm.setSettings({ passivePrompts: 'never' });
    await (await t.get()).fails('NetworkError', 'turned-off');
    expect(await blameOf(t, s)).toBe('turnedOff');
    await t.fedcm.setSettings({ passivePrompts: 'auto' });
    expect(await blameOf(t, s)).toBeUndefined();

    await t.open({ status: 'logged-out' });
    await (await t.get()).fails('NetworkError', 'idp-logged-out');
    expect(await blameOf(t, s)).toBe('signedOut');
    await t.open();
    expect(await blameOf(t, s)).toBeUndefined();
  });

  it.logic('a failure counts as a failed sign-in only if the user asked for one', async (t, world, s) => {
    const wasWanted = async () => (await statusOf(t, s)).lastFailure.wasWanted;
    world.serve('/config.json', { status: 404 });
    await t.open();
    await (await t.get()).fails('NetworkError');
    expect(await wasWanted()).toBe(false);
    await (await t.get({ mode: 'active' })).fails('NetworkError');
    expect(await wasWanted()).toBe(true);

    world.config({});
    world.serve('/assertion', { status: 500 });
    const call = await t.get();
    await t.select();
    await t.press('Error', 'ErrorGotIt');
    await call.fails('IdentityCredentialError');
    expect(await wasWanted()).toBe(true);
  });

  for (const [status, blame] of [
    [500, 'unanswered'],
    [401, 'signedOut'],
  ]) {
    it.logic(
      `after one ${status} from the accounts endpoint, later calls are put down to: ${blame}`,
      async (t, world, s) => {
        world.serve('/accounts', { status });
        await t.open({ status: '' });
        await (await t.get()).fails('NetworkError', 'accounts-http-error');
        await (await t.get()).fails('NetworkError', 'idp-logged-out-by-failed-fetch');
        expect(await blameOf(t, s)).toBe(blame);
      },
    );
  }

  it.logic(
    "a connected account's name is known for the browser session, and never stored on disk",
    async (t, world, s) => {
      const stored = async (area) =>
        JSON.stringify(await s.inExtension(({ storage }, name) => storage[name].get(null), area));
      const forgetNames = () => s.inExtension(({ storage }) => storage.session.remove(['names|default']));
      world.accounts([NUMBERED, BOB]);
      await t.open();
      await t.signIn();
      await expect.poll(async () => (await statusOf(t, s)).names).toEqual([['Alice Example', 'alice@example.com']]);
      expect(await stored('local')).toContain(NUMBERED.id);
      expect((await stored('local')) + (await s.command('exportState'))).not.toMatch(/alice/i);

      await forgetNames();
      expect((await statusOf(t, s)).names).toEqual([[]]);
      await t.get();
      await t.dialog();
      expect((await statusOf(t, s)).names).toEqual([['Alice Example', 'alice@example.com']]);
      await t.fedcm.resetState();
      expect(await stored('session')).not.toContain('names|');
    },
  );

  it.logic('an account that was connected by hand signs in by itself', async (t, _, s) => {
    const connection = { rp: t.rp, idp: t.idp, accountId: 'alice' };
    await s.command('addConnection', { profile: 'default', origin: t.rp, connection });
    await t.open();
    expect(await (await t.get({ mediation: 'silent' })).result()).toMatchObject({ isAutoSelected: true });
  });

  it.slow('an open popup stops saying "paused", however the pause is lifted', async (t, _, s) => {
    await t.open();
    await pause(t);
    const popup = await s.openExtensionPage('/popup.html', { beside: t });
    for (const lift of [() => press(popup, 'button[name="lift"]'), () => t.fedcm.resetCooldown()]) {
      await expect
        .poll(() => textOf(popup))
        .toMatch(/could not offer you a sign-in.*paused on this site.*paused until/s);
      expect(await textOf(popup)).not.toContain('did not work');
      await lift();
      await expect.poll(() => textOf(popup)).not.toContain('paused');
      await pause(t);
    }
  });

  it.slow('the popup names accounts, removes one at a double click, and undoes that', async (t, world, s) => {
    const connections = async () => (await s.command('getState'))[0].sites[0].connections;
    await s.command('addConnection', {
      profile: 'default',
      origin: t.rp,
      connection: { rp: t.rp, idp: t.idp, accountId: '2094857' },
    });
    world.accounts([NUMBERED]);
    await t.open();
    await t.signIn();
    const before = await connections();
    const popup = await s.openPopupAsWindow(t);
    await expect
      .poll(() => textOf(popup, 'ul'))
      .toMatch(/^Alice Example\nalice@example.com\nidp-.*\nRemove\nLast used .*20\d\d/);
    expect(await textOf(popup)).not.toMatch(/1082345|2094857/);

    await popup.mouse.click(...(await centreOf(popup, 'button[name="remove"]')), { count: 2, delay: 60 });
    await waitFor(popup, 'button[name="undo"]');
    await expectAccessible(popup);
    expect(await connections()).toMatchObject([{ accountId: '2094857' }]);
    await expect.poll(() => popup.evaluate(() => document.activeElement.name)).toBe('undo');
    await popup.keyboard.press('Enter');
    await expect.poll(() => exists(popup, 'button[name="undo"]')).toBe(false);
    expect(await connections()).toEqual(expect.arrayContaining(before));
    expect(await textOf(popup, 'ul')).toMatch(/^Alice Example/);
  });

  it.slow('a view that throws says so, and can be loaded again', async (t, _, s) => {
    await t.open();
    await t.signIn();
    const popup = await s.openPopupAsWindow(t);
    await waitFor(popup, 'button[name="remove"]');
    await popup.evaluate(() => {
      Date.prototype.toLocaleString = () => {
        throw new Error('No such date');
      };
    });
    await t.fedcm.setSettings({ strict: true });
    await expect.poll(() => textOf(popup)).toMatch(/could not be shown.*No such date/s);
    await click(popup, 'button[name="reload"]');
    await waitFor(popup, 'h1');
  });
});
