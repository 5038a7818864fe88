import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../lib/shared/settings.ts';
import { parseBackup, serializeBackup } from '../../lib/state/backup.ts';
import { FORMAT_VERSION } from '../../lib/state/format.ts';
import { ProfileStateSchema } from '../../lib/state/schema.ts';
import { createSettingsStore } from '../../lib/state/settings-store.ts';
import { accountsUrlOf, emptySite, withConnection, withDismissal } from '../../lib/state/site.ts';
import { check } from '../harness/property.js';
import { memoryProfile } from './fixtures.js';

const [RP, IDP] = ['https://rp.example', 'https://accounts.idp.example'];
const DAY = 24 * 3600_000;
const connect = (profile, accountId) =>
  profile.updateSite(RP, (site) => withConnection(site, { rp: RP, idp: IDP, accountId, lastUsed: 1 }), [RP, IDP]);

test('the cooldown grows: 2 hours, 1 day, 7 days, then 28 days', () => {
  let site = emptySite(RP);
  const days = Array.from({ length: 5 }, () => {
    site = withDismissal(site, 0);
    return site.promptCooldownUntil / DAY;
  });
  expect(days).toEqual([2 / 24, 1, 7, 28, 28]);
});

test('concurrent writes lose nothing, in whatever order storage answers', () =>
  check(
    fc.asyncProperty(fc.scheduler(), async (scheduler) => {
      const { profile } = memoryProfile({ pause: () => scheduler.schedule(Promise.resolve()) });
      const ids = ['a', 'b', 'c', 'd'];
      const writes = ids.flatMap((id) => [
        connect(profile, id),
        profile.setLoginStatus(`https://${id}.idp.example`, 'logged-in', 'header'),
        profile.refresh(),
      ]);
      await scheduler.waitFor(Promise.all(writes));
      const { logins, sites } = await scheduler.waitFor(profile.list());
      expect([logins.length, sites[0].connections.length]).toEqual([4, 4]);
    }),
    30,
  ));

test('any damage to one record leaves the others, and the next write works', () =>
  check(
    fc.asyncProperty(
      fc.nat(2),
      fc.oneof(
        fc.jsonValue(),
        fc
          .dictionary(fc.constantFrom('logins', 'connections', 'markers', 'dismissals'), fc.jsonValue())
          .map((json) => ({ ...json, version: 1 })),
      ),
      async (index, junk) => {
        const { profile: earlier, data, cookies } = memoryProfile();
        await connect(earlier, 'a');
        await earlier.setLoginStatus(IDP, 'logged-out', 'header');
        const key = Object.keys(data)[index];
        data[key] = junk;
        const { profile } = memoryProfile({ data, cookies });
        await profile.refresh();
        if (!key.includes('|site|')) expect((await profile.getSite(RP)).connections).toHaveLength(1);
        if (!key.includes('|logins|')) expect((await profile.getLoginStatus(IDP)).status).toBe('logged-out');
        await connect(profile, 'b');
        expect((await profile.getSite(RP)).connections.at(-1).accountId).toBe('b');
      },
    ),
    100,
  ));

test('a site with endless subdomains fills neither storage nor the cookie jar', async () => {
  const { profile, cookies } = memoryProfile();
  for (let index = 0; index < 150; index++)
    await profile.setLoginStatus(`https://s${index}.evil.example`, 'logged-in', 'header');
  expect([(await profile.list()).logins.length, cookies.size]).toEqual([100, 0]);
});

test('recent records are read from storage once, and the cache neither grows nor goes stale', async () => {
  let accesses = 0;
  const { profile } = memoryProfile({ pause: async () => void accesses++ });
  const accessesFor = async (origin) => {
    const before = accesses;
    await profile.getSite(origin);
    return accesses - before;
  };
  await connect(profile, 'a');
  expect(await accessesFor(RP)).toBe(0);
  for (let index = 0; index < 100; index++) await profile.getSite(`https://site${index}.example`);
  expect([await accessesFor(RP), await accessesFor(RP)]).toEqual([1, 0]);
  await profile.reset();
  expect(await profile.getSite(RP)).toEqual(emptySite(RP));
});

test('a reset removes the markers that nothing needs any more, and no others', async () => {
  const { profile, cookies, data } = memoryProfile();
  await connect(profile, 'a');
  const connection = { rp: 'https://other.example', idp: IDP, accountId: 'a', lastUsed: 1 };
  await profile.updateSite(connection.rp, (site) => withConnection(site, connection), [connection.rp, IDP]);
  await profile.forget(connection.rp);
  await profile.tend();
  expect([...cookies.keys()].sort()).toEqual(['accounts.idp.example', 'rp.example']);
  expect((await profile.getSite(RP)).connections).toHaveLength(1);
  await profile.forget(IDP);
  await profile.tend();
  expect([cookies.size, data]).toEqual([0, {}]);
});

const connections = async (profile) => {
  await profile.refresh();
  return (await profile.getSite(RP)).connections;
};

test('no number of sites or hosts leaves a later connection beyond clearing', async () => {
  const { profile, cookies } = memoryProfile();
  for (const site of ['idp.example', ...Array.from({ length: 60 }, (_, index) => `evil${index}.example`)])
    await profile.setLoginStatus(`https://a.b.c.d.e.f.g.h.${site}`, 'logged-out', 'accounts-fetch');
  for (const host of ['rp.example', 'accounts.idp.example']) {
    await connect(profile, 'a');
    cookies.delete(host);
    expect(await connections(profile)).toEqual([]);
  }
});

test("a site's own cookie does not pass for its marker", async () => {
  const { profile, cookies } = memoryProfile();
  await connect(profile, 'a');
  cookies.set('rp.example', '/');
  expect(await connections(profile)).toEqual([]);
});

test('a stored choice of windows is kept, and only those who have stored none get the default', async () => {
  const read = (data) => createSettingsStore(memoryProfile({ data }).area).read();
  expect(await read({ settings: { version: 1, passivePrompts: 'window' } })).toMatchObject({
    passivePrompts: 'window',
  });
  expect(await read({})).toMatchObject({ passivePrompts: 'auto' });
});

// These files are what users have. They never change; a new format adds new ones.
describe.each([
  [1, { asChrome: [], localNetwork: [], proposals: false, providerOverrides: {} }],
  [2, { localNetwork: [], providerOverrides: {} }],
  [3, { providerOverrides: {} }],
  [4, { providerOverrides: {} }],
  [5, {}],
  [6, {}],
])('format version %i', (version, addedSettings) => {
  const read = (name) => readFileSync(new URL(`formats/${name}-${version}.json`, import.meta.url), 'utf8');
  const backup = parseBackup(read('export'));

  test('stored data opens whole', async () => {
    const { profile, area, cookies } = memoryProfile({ data: JSON.parse(read('storage')) });
    for (const host of ['fedcm-mediator.invalid', 'idp.example']) cookies.set(host, '/random');
    await profile.tend();
    const state = v.parse(ProfileStateSchema, { profile: 'default', ...(await profile.list()) });
    expect([state]).toEqual(backup.profiles.map((exported) => ({ registrations: [], ...exported })));
    expect(await createSettingsStore(area).read()).toEqual(backup.settings);
    const hosts = ['accounts.idp.example', ...(version > 1 ? ['me.example'] : []), 'rp.example', 'top.example'];
    expect([...cookies.keys()].sort()).toEqual(hosts);
    cookies.delete('accounts.idp.example');
    await profile.refresh();
    expect(await profile.list()).toMatchObject({ logins: [], sites: [{ connections: [] }] });
  });

  test('a connection keeps the accounts URL that it was stored with', async () => {
    const { profile } = memoryProfile({ data: JSON.parse(read('storage')) });
    const { connections } = await profile.getSite('https://top.example');
    expect(accountsUrlOf(connections)).toBe(version < 6 ? undefined : 'https://accounts.idp.example/fedcm/accounts');
  });

  test.for([4, null, 'nonsense', 'https://other.example/accounts'])('and outlasts %j in its place', async (damage) => {
    const data = JSON.parse(read('storage'));
    data['default|site|https://top.example'].connections[0].accountsUrl = damage;
    const { connections } = await memoryProfile({ data }).profile.getSite('https://top.example');
    expect([connections.length, accountsUrlOf(connections)]).toEqual([1, undefined]);
  });

  test('an export opens whole', () => {
    const file = JSON.parse(read('export'));
    const settings = { ...file.settings, ...addedSettings };
    expect(JSON.parse(serializeBackup(backup))).toEqual({ ...file, settings, version: FORMAT_VERSION });
    for (const [name, value] of Object.entries(file.settings)) expect(value, name).not.toEqual(DEFAULT_SETTINGS[name]);
  });

  test.for([
    ['not JSON', (text) => text.slice(0, -9), /not JSON/],
    ['another file', () => '{"log":{}}', /not an export/],
    ['a later version', (text) => text.replace(/"version": \d/, '"version": 99'), /version 99/],
    [
      'a URL for an origin',
      (text) => text.replace('"https://off.example"', '"https://off.example/"'),
      /settings\.disabledOrigins\.0/,
    ],
    ['a private profile', (text) => text.replace('"default"', '"private"'), /Private windows/],
  ])('%s is refused with the reason', ([, change, reason]) =>
    expect(() => parseBackup(change(read('export')))).toThrow(reason),
  );
});
