import { expect } from 'vitest';
import { ALICE, approved, BOB, html } from '../harness/world.js';
import { scenariosOf } from './scenario.js';

const { scenario } = scenariosOf(import.meta.url, {
  inNode: true,
  sample: [
    /re-authentication: optional/,
    /^preventSilentAccess/,
    /^cooldown: follows/,
    /^disconnect: removes/,
    /^getUserInfo: lists/,
    /^Clear-Site-Data/,
  ],
});

scenario(
  'an account that the provider has refused',
  async (t, world) => {
    await t.open();
    await t.signIn();
    world.serve('/assertion', { json: { error: { error: 'access_denied' } } });
    const refused = await t.get();
    await t.select();
    await t.press('Error', 'ErrorGotIt');
    await refused.fails('IdentityCredentialError');
    world.serve('/assertion', (request) => world.standard(request));
    await (await t.get({ mediation: 'silent' })).result();
  },
  { differs: 'refused-account' },
);

scenario(
  'a connected provider whose config has broken',
  async (t, world) => {
    await t.open();
    await t.signIn();
    world.serve('/config.json', { status: 404, delay: 300 });
    await (await t.get()).fails('NetworkError', 'config-http-error');
  },
  { differs: 'early-accounts' },
);

const returning = (name, run) =>
  scenario(name, async (t, world) => {
    await t.open();
    await t.signIn();
    await run(t, world);
  });

async function expectAuto(t, options) {
  expect(await (await t.get({ mediation: 'optional', ...options })).result()).toMatchObject({
    token: 'token of alice',
    isAutoSelected: true,
  });
  expect(t.assertion).toMatchObject({ is_auto_selected: 'true', disclosure_text_shown: 'false' });
}
const expectNoSilent = async (t) => (await t.get({ mediation: 'silent' })).fails('NetworkError', 'silent-not-possible');
const prevent = (t) => t.page.evaluate('navigator.credentials.preventSilentAccess().catch(() => {})');

returning('auto re-authentication: optional', (t) => expectAuto(t));
returning('auto re-authentication: silent', (t) => expectAuto(t, { mediation: 'silent' }));
returning('auto re-authentication: active mode', (t) => expectAuto(t, { mode: 'active' }));
returning('auto re-authentication: never when required', (t) => t.signIn());
returning('auto re-authentication: beside a new account', (t, world) => {
  world.accounts([BOB, ALICE]);
  return expectAuto(t, { fields: [] });
});

returning('auto re-authentication: cools down, until an explicit choice', async (t) => {
  await expectAuto(t);
  await expectNoSilent(t);
  await t.signIn({ mediation: 'optional' });
  await expectAuto(t);
});

returning('auto re-authentication: not with two connected accounts', async (t, world) => {
  world.accounts([ALICE, BOB]);
  await t.signIn({ index: 1 });
  await expectNoSilent(t);
  await t.signIn({ mediation: 'optional' });
});

returning('auto re-authentication: not on another origin of the site', async (t, world) => {
  await t.page.goto(world.origin('www.rp'));
  await expectNoSilent(t);
});

returning('preventSilentAccess(): holds until the next explicit sign-in', async (t, world) => {
  await prevent(t);
  const sent = world.fedcmRequests.length;
  await expectNoSilent(t);
  expect(world.fedcmRequests).toHaveLength(sent);
  await t.signIn({ mediation: 'optional' });
  await expectAuto(t);
});

returning('silent: a mismatch shows no dialog', async (t, world) => {
  world.accounts([]);
  await (await t.get({ mediation: 'silent' })).fails('NetworkError', 'accounts-empty');
});

scenario('silent: with no connection nothing is sent, whatever approved_clients says', async (t, world) => {
  world.accounts([approved(ALICE)]);
  await t.open();
  await expectNoSilent(t);
  expect(world.fedcmRequests).toEqual([]);
  await t.signIn({ mediation: 'optional' });
});

scenario('cooldown: follows a dismissal; active mode bypasses it, and a sign-in resets it', async (t, world) => {
  await t.open();
  const call = await t.get();
  await t.dismiss();
  await call.fails('NetworkError', 'dismissed');
  await (await t.get()).fails('NetworkError', 'cooldown');
  expect(world.received('/accounts')).toHaveLength(1);
  await t.signIn({ mode: 'active' });
  await t.signIn();
});

scenario('cooldown: none after dismissing in active mode', async (t) => {
  await t.open();
  const call = await t.get({ mode: 'active' });
  await t.dismiss();
  await call.fails('NetworkError', 'dismissed');
  await t.signIn();
});

scenario('cooldown: belongs to the top-level origin', async (t, world) => {
  await t.open();
  const call = await t.get({}, await t.embed(`${world.origin('widget')}/`));
  await t.dismiss();
  await call.fails('NetworkError');
  await (await t.get()).fails('NetworkError', 'cooldown');
  await (await t.get({}, await t.embed(`${world.origin('other')}/`))).fails('NetworkError', 'cooldown');
  await t.page.goto(world.origin('widget'));
  await t.signIn();
});

async function connectBoth(t, world) {
  world.accounts([ALICE, BOB]);
  await t.signIn({ index: 1 });
}
async function connected(t) {
  await t.get();
  return (await t.dialog()).accounts.flatMap(({ accountId, loginState }) => (loginState === 'SignIn' ? accountId : []));
}

returning('disconnect: removes the account that the provider names', async (t, world) => {
  await connectBoth(t, world);
  expect(await (await t.disconnect('bob')).result()).toEqual({ value: null });
  expect(world.received('/disconnect')[0].text).toBe('client_id=client&account_hint=bob');
  expect(await connected(t)).toEqual(['alice']);
});

returning('disconnect: an unknown account drops them all', async (t, world) => {
  await connectBoth(t, world);
  expect(await (await t.disconnect('nobody')).result()).toEqual({ value: null });
  expect(await connected(t)).toEqual([]);
});

for (const [code, response] of [
  ['disconnect-cors', { json: { account_id: 'bob' }, cors: false }],
  ['disconnect-no-account-id', { json: {} }],
]) {
  returning(`disconnect: ${code} drops them all`, async (t, world) => {
    await connectBoth(t, world);
    world.serve('/disconnect', response);
    await (await t.disconnect('bob')).fails('NetworkError', code);
    expect(await connected(t)).toEqual([]);
  });
}

returning('disconnect: a failure before the POST drops none', async (t, world) => {
  world.config({ disconnect_endpoint: undefined });
  await (await t.disconnect()).fails('NetworkError', 'disconnect-no-endpoint');
  expect(await connected(t)).toEqual(['alice']);
});

returning('disconnect: one at a time', async (t, world) => {
  const answer = Promise.withResolvers();
  world.serve('/disconnect', () => answer.promise);
  const first = await t.disconnect();
  await (await t.disconnect()).fails('NetworkError', 'disconnect-pending');
  answer.resolve({ json: { account_id: 'alice' } });
  expect(await first.result()).toEqual({ value: null });
});

scenario('disconnect: with no connection nothing is sent', async (t, world) => {
  await t.open();
  await (await t.disconnect()).fails('NetworkError', 'not-connected');
  expect(world.fedcmRequests).toEqual([]);
});

const userInfo = async (t, frame) =>
  t.call(`IdentityProvider.getUserInfo(${JSON.stringify(t.provider())})`, frame ?? (await t.embed(`${t.idp}/button`)));

returning('getUserInfo: lists all accounts, returning ones first', async (t, world) => {
  world.accounts([BOB, { ...ALICE, picture: `${t.idp}/a.png` }]);
  expect((await (await userInfo(t)).result()).value).toEqual([
    { email: ALICE.email, givenName: 'Alice', name: ALICE.name, picture: `${t.idp}/a.png` },
    { email: BOB.email, givenName: '', name: BOB.name, picture: '' },
  ]);
});

returning('getUserInfo: not once the provider withdraws its approval', async (t, world) => {
  world.accounts([{ ...ALICE, approved_clients: [] }]);
  await (await userInfo(t)).fails('NetworkError', 'user-info-no-returning-account');
});

returning('getUserInfo: not when logged out', async (t) => {
  await t.open({ status: 'logged-out' });
  await (await userInfo(t)).fails('NetworkError', 'idp-logged-out');
});

returning('getUserInfo: not from the RP', async (t) =>
  (await userInfo(t, t.page)).fails('InvalidStateError', 'user-info-cross-origin'),
);
returning('getUserInfo: not without "allow"', async (t) =>
  (await userInfo(t, await t.embed(`${t.idp}/button`, {}))).fails('NotAllowedError', 'permissions-policy'),
);

returning("getUserInfo: not from the provider's own page", async (t) => {
  await t.page.goto(t.idp);
  await (await userInfo(t, t.page)).fails('NetworkError', 'user-info-top-frame');
});

returning('getUserInfo: not on another site', async (t, world) => {
  await t.page.goto(world.origin('other'));
  await (await userInfo(t)).fails('NetworkError', 'not-connected');
});

returning('Clear-Site-Data from the RP takes the connection along with the cookies', async (t, world) => {
  world.serve(`${t.rp}/clear`, html('', { 'Clear-Site-Data': '"cookies"' }));
  if (!t.native) t.savedLog = (await t.log()).filter(({ origin }) => origin === t.rp);
  await t.page.goto(`${t.rp}/clear`);
  expect(await connected(t)).toEqual([]);
});
