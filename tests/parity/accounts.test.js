import { expect } from 'vitest';
import { ALICE, approved, BOB, CAROL } from '../harness/world.js';
import { scenariosOf } from './scenario.js';

const { scenario } = scenariosOf(import.meta.url, {
  inNode: true,
  sample: [/the second of several/],
});

const states = ({ accounts }) => accounts.map(({ accountId, loginState }) => `${accountId} ${loginState}`);

scenario(
  'accounts: the second of several, through the sign-up step',
  async (t, world) => {
    world.accounts([ALICE, BOB]);
    await t.open();
    const { dialog } = await t.signIn({ index: 1 });
    expect(dialog.accounts[1]).toMatchObject({
      privacyPolicyUrl: `${t.rp}/privacy`,
      termsOfServiceUrl: `${t.rp}/terms`,
    });
  },
  { inWindow: true },
);

scenario('accounts: returning ones come first, by latest use', async (t, world) => {
  world.accounts([ALICE, approved(BOB), CAROL]);
  await t.open();
  expect((await t.signIn({ index: 2 })).dialog.ids).toEqual(['bob', 'alice', 'carol']);
  await t.get();
  expect(states(await t.dialog())).toEqual(['carol SignIn', 'bob SignIn', 'alice SignUp']);
});

scenario("accounts: approved_clients overrides the browser's memory", async (t, world) => {
  await t.open();
  await t.signIn();
  world.accounts([{ ...ALICE, approved_clients: ['another'] }]);
  await t.get({ mediation: 'optional' });
  expect(states(await t.dialog())).toEqual(['alice SignUp']);
});

for (const [name, value] of [
  ['username', 'demo_user'],
  ['tel', '+1 555 0100'],
  ['email', 'only@example.com'],
]) {
  scenario(`accounts: one with only a ${name}`, async (t, world) => {
    world.accounts([{ id: 'one', [name]: value }]);
    await t.open();
    await t.signIn();
  });
}

const HINTED = [
  { ...ALICE, login_hints: ['a'], label_hints: ['work'] },
  { ...BOB, login_hints: ['b'], domain_hints: ['corp'] },
  { ...CAROL, domain_hints: ['school'], label_hints: ['work'] },
];
for (const [name, options, label, ids] of [
  ['loginHint', { loginHint: 'b' }, undefined, ['bob']],
  ['domainHint', { domainHint: 'school' }, undefined, ['carol']],
  ['domainHint "any"', { domainHint: 'any' }, undefined, ['bob', 'carol']],
  ['empty hints', { loginHint: '', domainHint: '' }, undefined, ['alice', 'bob', 'carol']],
  ['account_label', {}, 'work', ['alice', 'carol']],
  ['account_label with a hint', { domainHint: 'any' }, 'work', ['carol']],
]) {
  scenario(`filters: ${name}`, async (t, world) => {
    world.config({ account_label: label });
    world.accounts(HINTED);
    await t.open();
    await t.get(options);
    expect((await t.dialog()).ids).toEqual(ids);
  });
}

scenario('filters: with no match and the status unknown, there is no dialog', async (t) => {
  await t.open({ status: '' });
  await (await t.get({ loginHint: 'nobody' })).fails('NetworkError', 'accounts-filtered-out');
});

async function twoProviders(t, world) {
  const second = world.origin('second');
  world.accounts([BOB], second);
  await t.open({ idps: [t.idp, second] });
  return { second, providers: [t.provider(), t.provider({ clientId: 'two', nonce: 'n2' }, second)] };
}

scenario(
  'providers: the account of the second',
  async (t, world) => {
    const { second, providers } = await twoProviders(t, world);
    const { credential } = await t.signIn({ providers, index: 1 });
    expect(credential.configURL).toBe(`${second}/config.json`);
    expect(t.assertion).toMatchObject({ client_id: 'two', nonce: 'n2' });
    expect(world.received('/assertion')).toEqual([]);
  },
  { inWindow: true },
);

scenario('providers: a broken one does not sink the rest', async (t, world) => {
  const { providers } = await twoProviders(t, world);
  world.serve('/config.json', { status: 500 });
  expect((await t.signIn({ providers })).dialog.ids).toEqual(['bob']);
});

scenario('providers: a logged-out one is not contacted', async (t, world) => {
  const { providers } = await twoProviders(t, world);
  await t.open({ status: 'logged-out' });
  await t.signIn({ providers });
  expect(world.received('/config.json')).toEqual([]);
});

scenario('providers: a slow one takes its place in the list', async (t, world) => {
  const { providers } = await twoProviders(t, world);
  world.serve('/accounts', { json: { accounts: [ALICE] }, delay: 2500 });
  expect((await t.signIn({ providers })).dialog.ids).toEqual(['alice', 'bob']);
});

scenario('providers: a slow one that fails leaves the list as it is', async (t, world) => {
  const { providers } = await twoProviders(t, world);
  world.serve('/config.json', { status: 500, delay: 2500 });
  expect((await t.signIn({ providers })).dialog.ids).toEqual(['bob']);
});

scenario('providers: all broken', async (t, world) => {
  const { second, providers } = await twoProviders(t, world);
  for (const idp of [t.idp, second]) world.serve(`${idp}/config.json`, { status: 500 });
  await (await t.get({ providers })).fails('NetworkError', 'config-http-error');
});

scenario('providers: two configs of one origin', async (t, world) => {
  world.serve('/work.json', (request) => ({
    json: { ...world.standard({ ...request, url: `${t.idp}/config.json` }).json, account_label: 'work' },
  }));
  world.accounts(HINTED.slice(0, 2));
  await t.open();
  await t.get({ providers: [t.provider({ loginHint: 'b' }), t.provider({ configURL: `${t.idp}/work.json` })] });
  expect((await t.dialog()).ids).toEqual(['bob', 'alice']);
});

scenario('providers: silent contacts only the connected one', async (t, world) => {
  const { providers } = await twoProviders(t, world);
  await t.signIn({ providers, index: 1 });
  expect(await (await t.get({ providers, mediation: 'silent' })).result()).toMatchObject({
    token: 'token of bob',
    isAutoSelected: true,
  });
  expect(world.received('/accounts')).toHaveLength(1);
});

for (const [order, mismatchDelay, accountsDelay] of [
  ['first', 0, 400],
  ['last', 400, 0],
]) {
  const serveMismatch = (world, second) => {
    world.serve('/accounts', { json: { accounts: [] }, delay: mismatchDelay });
    world.serve(`${second}/accounts`, { json: { accounts: [BOB] }, delay: accountsDelay });
  };

  scenario(`providers: a mismatch that comes ${order}, beside accounts`, async (t, world) => {
    const { second, providers } = await twoProviders(t, world);
    serveMismatch(world, second);
    expect((await t.signIn({ providers })).dialog.ids).toEqual(['bob']);
  });

  scenario(`providers: a mismatch that comes ${order} rules out auto re-authentication`, async (t, world) => {
    const { second, providers } = await twoProviders(t, world);
    await t.signIn({ providers, index: 1 });
    serveMismatch(world, second);
    await t.signIn({ providers, mediation: 'optional' });
  });
}
