// This build is run once on what a later one has stored, and must leave all that it does not know.
import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { NodeSession } from '../node-browser/session.js';

const [TOP, RP, IDP] = ['https://top.example', 'https://rp.example', 'https://accounts.idp.example'];
const [SITE, LOGINS, MARKERS] = [`default|site|${TOP}`, 'default|logins|idp.example', 'default|markers|'];
const profile = 'default';
const read = (name) => JSON.parse(readFileSync(new URL(`formats/${name}-6.json`, import.meta.url), 'utf8'));
const LATER = { later: { any: ['thing'] } };
const UNREAD = { origin: 'https://new.idp.example', status: 'half-way' };

describe.each([6, 7])('with members from a later build, at version %i', (version) => {
  let s;
  const stored = () => s.inExtension(({ storage }) => storage.local.get(null));

  beforeEach(async () => {
    s = new NodeSession({});
    const data = { ...read('storage'), 'default|passkeys|rp.example': LATER, 'later-key': LATER };
    for (const value of Object.values(data).filter((each) => each !== LATER)) {
      Object.assign(value, LATER, { version });
      for (const item of value.logins ?? value.connections ?? value.registrations ?? []) Object.assign(item, LATER);
    }
    data[LOGINS].logins.push(UNREAD);
    data[MARKERS].markers = [];
    data.settings.passivePrompts = 'later';
    await s.inExtension(({ storage }) => storage.local.set(data));
  });
  afterEach(() => s.close());

  test('the known members are read, and exported alone', async () => {
    const { profiles, settings } = read('export');
    const exported = JSON.parse(await s.command('exportState'));
    expect([exported.profiles, exported.settings]).toEqual([profiles, { ...settings, passivePrompts: 'auto' }]);
  });

  test('changes keep the rest', async () => {
    await s.command('setSettings', { change: { strict: false } });
    await s.command('setLoginStatus', { profile, origin: IDP, status: 'logged-in' });
    await s.command('addConnection', { profile, origin: TOP, connection: { rp: RP, idp: IDP, accountId: 'alice' } });
    await s.command('liftAllCooldowns');
    await s.core.tendProfiles();
    const kept = { ...LATER, version };
    expect(await stored()).toMatchObject({
      settings: { ...kept, strict: false, passivePrompts: 'later', mediate: 'fallback' },
      [LOGINS]: { ...kept, logins: [UNREAD, { ...LATER, status: 'logged-in' }] },
      [SITE]: { ...kept, dismissals: 0, connections: [{ ...LATER, accountId: 'alice' }] },
      [MARKERS]: kept,
      'default|registrations|': { ...kept, registrations: [LATER] },
      'default|passkeys|rp.example': LATER,
      'later-key': LATER,
    });
    expect((await stored())[SITE].connections[0].refusedAt).toBeUndefined();
  });

  test('a record stays for them when all that this build knows in it has gone', async () => {
    await s.command('setLoginStatus', { profile, origin: IDP, status: 'unknown' });
    expect((await stored())[LOGINS]).toEqual({ ...LATER, version, logins: [UNREAD] });
  });

  test("they go with their site's cookies, and with a reset", async () => {
    await s.core.tendProfiles();
    s.cookies.clear('top.example');
    await s.command('getState');
    expect((await stored())[SITE]).toBeUndefined();
    await s.command('resetState');
    expect(Object.keys(await stored())).toEqual(['settings', 'later-key']);
  });
});
