import { afterEach, beforeEach, expect, test } from 'vitest';
import { NodeSession } from '../node-browser/session.js';

const [RP, OTHER, IDP] = ['https://rp.example', 'https://other.example', 'https://idp.example'];
const profile = 'default';
const connectionTo = (rp, accountId = 'alice') => ({ rp, idp: IDP, accountId });

let s;
const byName = (a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b));

/** The order of its lists has no meaning. */
async function state() {
  const [{ logins, sites, registrations }] = await s.command('getState');
  const sorted = sites.map((site) => ({ ...site, connections: site.connections.toSorted(byName) }));
  return { logins, sites: sorted.sort(byName), registrations };
}

beforeEach(async () => {
  s = new NodeSession({});
  const backup = JSON.parse(await s.command('exportState'));
  const paused = { dismissals: 2, promptCooldownUntil: Date.now() + 3600_000, autoReauthnCooldownUntil: 0 };
  const sites = [{ origin: RP, connections: [], ...paused, silentAccess: false }];
  backup.profiles = [{ profile, logins: [], sites, registrations: [{ configUrl: `${IDP}/config`, at: 1 }] }];
  await s.command('importState', { text: JSON.stringify(backup) });
  await s.command('setLoginStatus', { profile, origin: IDP, status: 'logged-in' });
  for (const connection of [connectionTo(RP), connectionTo(RP, 'bob'), connectionTo(OTHER)])
    await s.command('addConnection', { profile, origin: connection.rp, connection });
});
afterEach(() => s.close());

const REMOVALS = [
  { command: 'removeConnection', profile, origin: RP, connection: connectionTo(RP) },
  { command: 'liftCooldowns', profile, origin: RP },
  { command: 'removeRegistration', profile, configUrl: `${IDP}/config` },
  { command: 'setLoginStatus', profile, origin: IDP, status: 'unknown' },
  { command: 'resetOrigin', profile, origin: IDP },
  { command: 'resetOrigin', profile, origin: RP },
  { command: 'resetState' },
];

test.each(REMOVALS)('$command can be undone, also after the background has slept', async (removal) => {
  const before = await state();
  const removed = await s.command('remove', { removal });
  expect(await state()).not.toEqual(before);
  await s.background.sleep();
  await s.command('restore', { removed });
  expect(await state()).toEqual(before);
});

test('removals in a row can be undone in any order', async () => {
  const before = await state();
  const all = [];
  for (const removal of REMOVALS) all.push(await s.command('remove', { removal }));
  for (const removed of all) await s.command('restore', { removed });
  expect(await state()).toEqual(before);
});

test('an undo keeps what was stored since', async () => {
  const removed = await s.command('remove', { removal: { command: 'resetState' } });
  await s.command('setLoginStatus', { profile, origin: IDP, status: 'logged-out' });
  await s.command('addConnection', { profile, origin: OTHER, connection: connectionTo(OTHER, 'carol') });
  await s.command('restore', { removed });
  const { logins, sites } = await state();
  expect(logins).toMatchObject([{ status: 'logged-out' }]);
  expect(sites[0].connections).toMatchObject([{ accountId: 'alice' }, { accountId: 'carol' }]);
});

test("what has been put back still goes with its site's cookies", async () => {
  await s.command('restore', { removed: await s.command('remove', { removal: { command: 'resetState' } }) });
  s.cookies.clear('other.example');
  expect((await state()).sites.map(({ origin }) => origin)).toEqual([RP]);
});

test('"Reset all" hands out nothing of private windows', async () => {
  const secret = 'https://secret.example';
  await s.command('addConnection', { profile: 'private', origin: secret, connection: connectionTo(secret) });
  expect(JSON.stringify(await s.command('remove', { removal: { command: 'resetState' } }))).not.toContain('secret');
});
