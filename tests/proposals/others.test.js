// What Chromium cannot be compared with, and the kit's part.
import { startDemo } from 'fedcm-mediator/test-idp';
import { expect, onTestFinished, test } from 'vitest';
import { startProvider } from '../checker/provider.js';
import { inEachBrowser } from '../harness/browsers.js';
import { click, textOf } from '../harness/pages.js';
import { reached } from '../harness/reached-codes.js';
import { BOB, WELL_KNOWN } from '../harness/world.js';
import { run } from '../kit/shell.js';
import { turnOn } from './steps.js';

inEachBrowser((it) => {
  it.logic('a provider with only the apex does not wait for a subdomain that never answers', async (t, world) => {
    await turnOn(t);
    world.serve(world.origin('web-identity.idp') + WELL_KNOWN, () => undefined);
    await t.open();
    const call = await t.get();
    await t.dialog();
    const [ofSubdomain] = (await t.log()).at(-1).events.filter(({ url }) => url?.includes('//web-identity.'));
    expect(ofSubdomain).not.toHaveProperty('duration');
    await t.fedcm.selectAccount(0);
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
  });

  it.firefox('active mode has a row for each provider that is logged out', async (t, world, s) => {
    await turnOn(t);
    // On the same site, so that only its host tells it apart.
    const second = world.origin('second.idp');
    await t.fedcm.setSettings({ skipWellKnown: [second] });
    world.accounts([BOB], second);
    await t.open({ idps: [t.idp, second], status: 'logged-out' });
    const providers = [t.provider(), t.provider({}, second)];
    const call = await t.get({ mode: 'active', providers });
    expect((await t.dialog()).ids).toEqual([]);
    expect(await textOf(await s.dialogPage())).toMatch(/Sign in to idp-.*Sign in to second\.idp-/s);
    await t.fedcm.clickDialogButton('ConfirmIdpLoginContinue', { configURL: providers[1].configURL });
    expect((await t.select()).ids).toEqual(['bob']);
    expect(await call.result()).toMatchObject({ token: 'token of bob', configURL: providers[1].configURL });
    expect([world.received('/login'), world.received('/accounts')]).toEqual([[], []]);
  });

  it.slow("the demo's self-hosted provider registers, and its site signs in with any provider", async (t) => {
    const demo = await startDemo();
    onTestFinished(demo.close);
    await turnOn(t);
    await t.page.goto(demo.selfHostedIdp.sessionURL(['dana']));
    await click(t.page, '#register');
    await t.press('RegisterIdp', 'RegisterIdpContinue');
    await expect.poll(() => textOf(t.page, '#registration')).toBe('Registered.');
    await t.page.goto(demo.url);
    await click(t.page, '#any');
    await t.select();
    await expect.poll(() => textOf(t.page, '#result')).toContain('Signed in as Dana Example');
  });

  it.slow("the test provider's well-known file can be on its subdomain", async (t, _, s) => {
    const { idp, request, close } = await startProvider();
    onTestFinished(close);
    idp.configure({ wellKnown: 'subdomain' });
    await t.page.goto(idp.sessionURL(['alice']));
    const codes = async () => (await s.command('checkProvider', request)).findings.map(({ code }) => code);
    expect(await codes()).toEqual(['well-known-http-error']);
    await turnOn(t);
    expect(await codes()).toEqual(['chromium-differs']);
  });
});

test('the command line checks a subdomain and a registered provider', async () => {
  const { idp, cookie, request, close } = await startProvider();
  onTestFinished(close);
  async function check(behaviour, ...flags) {
    idp.configure(behaviour);
    const args = [
      'dist/kit/cli/main.js',
      'check',
      idp.configURL,
      '--client-id',
      'shop',
      '--rp-origin',
      request.rpOrigin,
      '--cookie',
      cookie,
      '--json',
      ...flags,
    ];
    return JSON.parse((await run(process.execPath, args)).stdout).findings.map(({ level, code }) => `${level} ${code}`);
  }
  expect(await check({}, '--proposals')).toEqual([]);
  expect(await check({ wellKnown: 'subdomain' }, '--proposals')).toEqual(['error chromium-differs']);
  expect(await check({ wellKnown: 'none' }, '--registered')).toEqual(['warning registration-without-types']);
  expect(await check({ types: ['indieauth'] }, '--registered')).toEqual([]);
  reached('registration-without-types');
});
