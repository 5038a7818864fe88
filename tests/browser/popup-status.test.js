// The toolbar popup says what is true now, and loses nothing by a slip.
import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { connect } from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { openForNotice } from '../harness/notice.js';
import { centreOf, click, exists, textOf, waitFor } from '../harness/pages.js';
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

inEachBrowser((it, name) => {
  it.logic('a failure is no longer told once its cause has gone', async (t, _, s) => {
    await t.open();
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

  it.logic(
    'a dismissal leaves a pause and no failure, and the pause is told only while it matters',
    async (t, _, s) => {
      await t.open();
      await pause(t);
      expect(await statusOf(t, s)).toMatchObject({ pause: { of: 'prompts' } });
      expect(await blameOf(t, s)).toBeUndefined();
      for (const change of [{ disabledOrigins: [t.rp] }, { disabledOrigins: [], cooldowns: false }]) {
        await t.fedcm.setSettings(change);
        expect((await statusOf(t, s)).pause).toBeUndefined();
      }
    },
  );

  it.logic('where FedCM is off, no earlier failure gives advice', async (t, world, s) => {
    world.serve('/accounts', { status: 500 });
    await t.open({ status: '' });
    await (await t.get()).fails('NetworkError', 'accounts-http-error');
    await (await t.get()).fails('NetworkError', 'idp-logged-out-by-failed-fetch');
    await t.fedcm.setSettings({ disabledOrigins: [t.rp] });
    expect(await blameOf(t, s)).toBeUndefined();
  });

  it.logic('automatic sign-in is said to be paused only if it could happen afterwards', async (t, _, s) => {
    const pauseOf = async () => (await statusOf(t, s)).pause?.of;
    const place = { profile: 'default', origin: t.rp };
    await connect(t, s);
    await t.open();
    await (await t.get({ mediation: 'silent' })).result();
    for (const allow of [
      (autoReauthn) => t.fedcm.setSettings({ autoReauthn }),
      (allowed) => s.command('setSilentAccess', { ...place, allowed }),
    ]) {
      await allow(false);
      expect(await pauseOf()).toBeUndefined();
      await allow(true);
      expect(await pauseOf()).toBe('autoReauthn');
    }
    await s.command('removeConnection', { ...place, connection: { rp: t.rp, idp: t.idp, accountId: 'alice' } });
    expect(await pauseOf()).toBeUndefined();
  });

  for (const [path, status, blame] of [
    ['/.well-known/web-identity', 429, 'outage'],
    ['/config.json', 503, 'outage'],
    ['/accounts', 504, 'outage'],
    ['/config.json', 404, 'provider'],
  ]) {
    it.logic(`${status} at ${path} is put down to "${blame}", until any tab finds it mended`, async (t, world, s) => {
      world.serve(path, { status });
      await t.open({ status: '' });
      await (await t.get()).fails('NetworkError');
      const { tabId } = (await t.log()).at(-1);
      const failure = async () => (await s.command('getTab', { tabId })).lastFailure;
      const other = await s.newTab(world);
      await other.page.goto(world.origin('other'));
      await (await other.get()).fails('NetworkError');
      expect((await failure()).blame).toBe(blame);
      // It is in English, and only of use to somebody who can mend the fault.
      expect('cause' in (await failure())).toBe(blame === 'provider');

      world.serve(path, (request) => world.standard(request));
      const call = await other.get();
      await other.dismiss();
      await call.fails('NetworkError', 'dismissed');
      expect(await failure()).toBeUndefined();
    });
  }

  it.logic('a call that does not ask a provider again is put down to its outage too', async (t, world, s) => {
    world.serve('/accounts', { status: 503 });
    await openForNotice(t, { status: '' });
    await (await t.get()).fails('NetworkError', 'accounts-http-error');
    await (await t.get()).fails('NetworkError', 'idp-status-unknown');
    expect(await blameOf(t, s)).toBe('outage');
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

  it.slow('an open popup stops saying "paused", however the pause is lifted, and keeps the focus', async (t, _, s) => {
    await t.open();
    await pause(t);
    const popup = await s.openPopupAsWindow(t);
    async function liftByKeyboard() {
      await popup.bringToFront();
      await popup.evaluate(() => document.querySelector('button[name="lift"]').focus());
      await popup.keyboard.press('Enter');
      await expect.poll(() => popup.evaluate(() => document.activeElement.textContent)).toBe('The cooldown is lifted.');
      await expectAccessible(popup);
    }
    for (const lift of [() => t.fedcm.resetCooldown(), liftByKeyboard]) {
      await expect.poll(() => textOf(popup)).toMatch(/paused until.*own sign-in button/s);
      expect(await exists(popup, '.last-failure, main [lang]')).toBe(false);
      await lift();
      await expect.poll(() => textOf(popup)).not.toContain('paused');
      await t.page.bringToFront();
      await pause(t);
    }
  });

  it.slow("the popup tells a frame's connection apart, and says when the browser is in charge", async (t, world, s) => {
    const widget = world.origin('widget');
    await t.open();
    await pause(t);
    for (const rp of [t.rp, widget]) {
      const connection = { rp, idp: t.idp, accountId: 'alice' };
      await s.command('addConnection', { profile: 'default', origin: t.rp, connection });
    }
    const popup = await s.openPopupAsWindow(t);
    const labels = () => popup.evaluate(() => [...document.querySelectorAll('li button')].map((one) => one.ariaLabel));
    await expect.poll(labels).toHaveLength(2);
    const inFrame = `In embedded content from ${new URL(widget).host}`;
    expect((await labels()).filter((label) => label.includes(inFrame))).toHaveLength(1);
    expect(await textOf(popup, 'ul')).toContain(inFrame);

    // Firefox has no FedCM of its own to stand aside for.
    await t.fedcm.setSettings({ mediate: 'fallback', localNetwork: [t.rp] });
    await waitFor(popup, 'input[name="localNetwork"]:checked');
    const text = await textOf(popup);
    expect(text.includes("the browser's own FedCM")).toBe(name === 'chromium');
    expect(/paused|Connected accounts/.test(text)).toBe(name === 'firefox');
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
