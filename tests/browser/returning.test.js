// A site and a provider that are connected: the accounts are requested beside the well-known file and the config.
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { ALICE, BOB, html, WELL_KNOWN } from '../harness/world.js';

const FILES = [WELL_KNOWN, '/config.json'];

/** Holds back the answers for the provider's files. Resolves, once both are asked for, to what lets them go. */
function holdFiles(world) {
  const held = Promise.withResolvers();
  for (const path of FILES) world.serve(path, (request) => held.promise.then(() => world.standard(request)));
  world.requests.length = 0;
  return async () => {
    await expect.poll(() => FILES.flatMap((path) => world.received(path))).toHaveLength(2);
    return held.resolve;
  };
}

/** The accounts requests that a call has made by the time that its files are in. It then signs in. */
async function countEarly(t, options, frame) {
  const whenAsked = holdFiles(t.world);
  const call = await t.get(options, frame);
  const release = await whenAsked();
  expect(await call.isPending()).toBe(true);
  const count = t.world.received('/accounts').length;
  release();
  await t.select();
  expect(await call.result()).toMatchObject({ token: 'token of alice' });
  expect(t.world.received('/accounts')).toHaveLength(1);
  return count;
}

function moveAccounts(world, path) {
  world.config({ accounts_endpoint: path });
  world.serve(WELL_KNOWN, { json: { accounts_endpoint: path, login_url: '/login' } });
  world.requests.length = 0;
}

const statusOf = async (t, s) =>
  (await s.command('getStateOf', { profile: 'default', sites: [], providers: [t.idp] })).logins[0]?.status;

async function connect(t) {
  await t.open();
  await t.signIn();
}

inEachBrowser(
  (it) => {
    it('a silent sign-in asks for the accounts before the files are in, and uses them only after', async (t, world, s) => {
      await connect(t);
      await s.background.sleep();
      const whenAsked = holdFiles(world);
      const call = await t.get({ mediation: 'silent' });
      const release = await whenAsked();
      await expect.poll(() => world.received('/accounts')).toMatchObject([{ headers: { cookie: 'none=1' } }]);
      expect(await call.isPending()).toBe(true);
      expect(world.received('/assertion')).toEqual([]);
      release();
      expect(await call.result()).toMatchObject({ token: 'token of alice', isAutoSelected: true });
      expect(world.received('/accounts')).toHaveLength(1);
      for (const path of FILES) expect(world.received(path)[0].headers).not.toHaveProperty('cookie');
    });

    it.logic('nothing is early for another site, the same site under another, or under strict', async (t, world, s) => {
      await t.open();
      expect(await countEarly(t)).toBe(0);
      expect(await countEarly(t)).toBe(1);
      await s.fedcm.setSettings({ strict: true });
      expect(await countEarly(t)).toBe(0);
      await s.fedcm.setSettings({ strict: false });
      expect(await countEarly(t, {}, await t.embed(`${world.origin('framed')}/`))).toBe(0);
      await t.page.goto(world.origin('other'));
      expect(await countEarly(t)).toBe(0);
      expect(await countEarly(t, {}, await t.embed(`${t.rp}/`))).toBe(0);
    });

    it.logic('nor after a disconnect, or while one hangs', async (t, world) => {
      await connect(t);
      await (await t.disconnect()).result();
      expect(await countEarly(t)).toBe(0);
      world.serve('/disconnect', () => undefined);
      await t.disconnect();
      await expect.poll(() => world.received('/disconnect')).toHaveLength(1);
      expect(await countEarly(t)).toBe(0);
    });

    it.logic('nor before the gates have passed', async (t, world, s) => {
      await connect(t);
      world.requests.length = 0;
      world.serve(`${t.rp}/guarded`, html('', { 'Content-Security-Policy': "connect-src 'self'" }));
      await t.page.goto(`${t.rp}/guarded`);
      await (await t.get()).fails('NetworkError', 'csp-connect-src');
      await t.open({ status: 'logged-out' });
      await (await t.get()).fails('NetworkError', 'idp-logged-out');
      await s.fedcm.setSettings({ disabledOrigins: [t.rp] });
      await s.command('setLoginStatus', { profile: 'default', origin: t.idp, status: 'logged-in' });
      await (await t.get()).fails('NetworkError');
      expect(world.fedcmRequests).toEqual([]);
    });

    it.logic('nor for a provider that is logged out, whose login window comes first', async (t, world) => {
      await connect(t);
      await t.open({ status: 'logged-out' });
      expect(await countEarly(t, { mode: 'active' })).toBe(0);
      expect(world.received('/login')).toHaveLength(1);
    });

    for (const [what, answer] of Object.entries({
      'another account': { json: { accounts: [BOB] } },
      'an error': { status: 401 },
      nothing: () => undefined,
    })) {
      it.logic(
        `a former accounts URL that answers with ${what} has no effect, and is forgotten`,
        async (t, world, s) => {
          await connect(t);
          moveAccounts(world, '/moved');
          world.serve('/accounts', answer);
          world.serve('/moved', { json: { accounts: [ALICE] } });
          const aborted = await t.call(
            `navigator.credentials.get({ ...${JSON.stringify(t.options())}, signal: (stop = new AbortController()).signal })`,
          );
          expect(await t.dialog()).toMatchObject({ ids: ['alice'] });
          await t.page.evaluate('stop.abort()');
          await aborted.fails('AbortError');
          expect(await statusOf(t, s)).toBe('logged-in');
          expect(JSON.stringify(await t.log())).toContain('is not used: the config now names another URL');
          await t.signIn();
          expect([world.received('/accounts').length, world.received('/moved').length]).toEqual([1, 2]);
        },
      );
    }

    it.logic('files that no longer check out fail the call, whatever the accounts were', async (t, world, s) => {
      for (const [before, answer] of [
        ['logged-in', { status: 401 }],
        ['unknown', { json: { accounts: [ALICE] } }],
      ]) {
        for (const path of [WELL_KNOWN, '/accounts']) world.serve(path, (request) => world.standard(request));
        await connect(t);
        await s.command('setLoginStatus', { profile: 'default', origin: t.idp, status: before });
        world.requests.length = 0;
        const json = { accounts_endpoint: '/elsewhere', login_url: '/login' };
        world.serve(WELL_KNOWN, { json, delay: 100 });
        world.serve('/accounts', answer);
        for (const _ of [1, 2])
          await (await t.get({ mediation: 'silent' })).fails('NetworkError', 'well-known-endpoints-differ');
        expect((await statusOf(t, s)) ?? 'unknown').toBe(before);
        // The second call sent no cookie.
        expect([world.received('/accounts').length, world.received('/assertion').length]).toEqual([1, 0]);
      }
    });

    it.logic('an answer from before a logout signs nobody in', async (t, world, s) => {
      await connect(t);
      const whenAsked = holdFiles(world);
      const call = await t.get({ mediation: 'silent' });
      const release = await whenAsked();
      await expect.poll(() => world.received('/accounts')).toHaveLength(1);
      world.serve('/accounts', { status: 401 });
      await (await s.newTab(world)).open({ status: 'logged-out' });
      await expect.poll(() => statusOf(t, s)).toBe('logged-out');
      release();
      await call.fails('NetworkError', 'accounts-http-error');
      expect(await statusOf(t, s)).toBe('logged-out');
    });

    it.logic('an export holds no accounts URL, and an imported connection learns its own', async (t, _, s) => {
      await connect(t);
      const text = await s.command('exportState');
      expect(text + JSON.stringify(await s.command('getState'))).not.toContain('/accounts');
      const planted = text.replace('"accountId"', `"accountsUrl": "${t.idp}/logout", "accountId"`);
      await expect(s.command('importState', { text: planted })).rejects.toThrow('accountsUrl');
      await s.command('importState', { text });
      expect(await countEarly(t)).toBe(0);
      expect(await countEarly(t)).toBe(1);
    });

    it.logic("a provider's frame gets its user info in one round trip", async (t, world) => {
      await connect(t);
      const held = Promise.withResolvers();
      world.serve('/config.json', (request) => held.promise.then(() => world.standard(request)));
      const frame = await t.embed(`${t.idp}/button`);
      const call = await t.call(`IdentityProvider.getUserInfo(${JSON.stringify(t.provider())})`, frame);
      await expect.poll(() => world.received('/accounts')).toHaveLength(2);
      held.resolve();
      expect(await call.result()).toMatchObject({ value: [{ email: ALICE.email }] });
      expect(world.received('/accounts')).toHaveLength(2);
    });
  },
  { windowless: true },
);
