// The driver's commands that go beyond the draft's.
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { windowlessDriver } from '../harness/windowless.js';
import { ALICE, BOB, html, redirect } from '../harness/world.js';

const userOf = (t, change) => ({
  site: `${t.rp}/cart`,
  configURL: `${t.idp}/config.json`,
  accountId: 'bob',
  ...change,
});
const signInSilently = async (t, frame) => (await t.get({ mediation: 'silent' }, frame)).result();
const BOB_RETURNS = { token: 'token of bob', isAutoSelected: true };

inEachBrowser(
  (it) => {
    it.logic('a returning user signs in silently, whatever cooldown or login status came before', async (t, world) => {
      world.accounts([ALICE, BOB]);
      await t.open({ status: 'logged-out' });
      await t.fedcm.addReturningUser(userOf(t));
      expect(await signInSilently(t)).toMatchObject(BOB_RETURNS);
      expect(await signInSilently(t)).toMatchObject({ name: 'NetworkError' });
      await t.fedcm.addReturningUser(userOf(t));
      expect(await signInSilently(t)).toMatchObject(BOB_RETURNS);
    });

    it.logic('a returning user can be in a frame, and of a provider that stands in for another', async (t, world) => {
      const [widget, standIn] = [world.origin('widget'), world.origin('stand-in')];
      world.accounts([BOB], standIn);
      await t.fedcm.setSettings({ providerOverrides: { [t.idp]: `${standIn}/config.json` } });
      await t.open({ idps: [standIn] });
      await t.fedcm.addReturningUser(userOf(t, { site: widget, topSite: t.rp }));
      expect(await signInSilently(t)).toMatchObject({ name: 'NetworkError' });
      expect(await signInSilently(t, await t.embed(`${widget}/`))).toMatchObject(BOB_RETURNS);
    });

    it.logic('a faulty returning user is refused, and nothing is stored', async (t, _, s) => {
      for (const [user, message] of [
        [undefined, 'needs "site"'],
        [userOf(t, { accountId: 7 }), 'needs "accountId"'],
        [userOf(t, { configURL: 'idp.example' }), 'idp.example is not an http(s) URL'],
        [userOf(t, { configUrl: t.idp }), 'has no "configUrl"'],
      ])
        await expect(t.fedcm.addReturningUser(user)).rejects.toThrow(message);
      expect((await s.command('getState')).flatMap(({ sites, logins }) => [...sites, ...logins])).toEqual([]);
    });

    for (const [name, answer] of Object.entries({
      selectAccount: (fedcm) => fedcm.selectAccount(0),
      cancelDialog: (fedcm) => fedcm.cancelDialog(),
    })) {
      it.logic(`${name} fails if the page has aborted its call just before`, async (t, _, s) => {
        await t.open();
        const options = `{ ...${JSON.stringify(t.options())}, signal: (window.aborter = new AbortController()).signal }`;
        await t.call(`navigator.credentials.get(${options})`);
        await t.dialog();
        const lateDriver = windowlessDriver(async ({ command, ...args }) => {
          if (command === 'answerDialog') {
            await t.page.evaluate('aborter.abort()');
            await expect.poll(() => s.command('getDialogs')).toEqual([]);
          }
          return { result: await s.command(command, args) };
        });
        await expect(answer(lateDriver)).rejects.toThrow('no such alert: The answer had no effect');
      });
    }
  },
  { windowless: true },
);

inEachBrowser((it) => {
  it.slow("the provider's login window and continuation window are handed over, loaded", async (t, world, s) => {
    const button = (code) => html(`<button onclick='${code}'>Go on</button>`);
    world.serve('/login', button('navigator.login.setStatus("logged-in"); IdentityProvider.close()'));
    world.serve('/assertion', { json: { continue_on: '/continue' } });
    world.serve('/continue', { ...redirect('/consent'), delay: 300 });
    world.serve('/consent', button('IdentityProvider.resolve("agreed")'));
    await t.open({ status: 'logged-out' });
    await expect(t.fedcm.waitForProviderWindow({ timeout: 50 })).rejects.toThrow(/No window of a provider.*No call of/);

    const call = await t.get({ mode: 'active' });
    const login = await t.fedcm.waitForProviderWindow();
    // A newer tab at the same URL is not the window.
    await (await s.newTab(world)).page.goto(`${t.idp}/login`);
    expect((await t.fedcm.waitForProviderWindow()) === login).toBe(true);
    expect(await s.control.evaluate('fedcm.waitForProviderWindow()')).toBe(`${t.idp}/login`);
    await expect(t.fedcm.forSite(t.idp).waitForProviderWindow({ timeout: 50 })).rejects.toThrow('No window');
    await login.bringToFront();
    // The window may close before the click is acknowledged.
    login.click('button').catch(() => {});

    await t.select();
    const consent = await t.fedcm.waitForProviderWindow();
    expect(consent.url()).toBe(`${t.idp}/consent`);
    consent.click('button').catch(() => {});
    expect(await call.result()).toMatchObject({ token: 'agreed' });
  });
});
