import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findDoubledMember } from '../../lib/shared/text/doubled-member.ts';
import { parseBackup, serializeBackup } from '../../lib/state/backup.ts';
import { FORMAT_VERSION } from '../../lib/state/format.ts';

const FORMATS = new URL('formats/', import.meta.url);
const read = (name) => readFileSync(new URL(name, FORMATS), 'utf8');
const EXPORT = serializeBackup(parseBackup(read('export-3.json')));

function edited(change, text = EXPORT) {
  const file = JSON.parse(text);
  const [profile] = file.profiles;
  change({ file, settings: file.settings, profile, site: profile.sites[0] });
  return JSON.stringify(file, null, 2);
}

function move(from, name, to, newName = name) {
  to[newName] = from[name];
  delete from[name];
}

const double = (list) => list.push(list[0]);

function refusalOf(text) {
  try {
    parseBackup(text);
  } catch (error) {
    return error.message.replace('The file is not valid at ', '');
  }
  throw new Error('The file was accepted.');
}

test.for([
  ['proposals', 'proposal', 'settings'],
  ['registrations', 'registration', 'profiles.0'],
  ['announcedBy', 'announcedby', 'profiles.0.logins.0'],
  ['accountId', 'account_id', 'profiles.0.sites.0.connections.0'],
  ['configUrl', 'configURL', 'profiles.0.registrations.0'],
  ['profiles', 'profile', 'the top level'],
  ['version', 'verison', 'the top level'],
  ['format', 'Format', 'the top level'],
])('a misspelled %s is refused with the place and the likely word', ([name, slip, place]) => {
  expect(refusalOf(EXPORT.replace(`"${name}":`, `"${slip}":`))).toBe(
    `${place}: There is no member "${slip}". Did you mean "${name}"?`,
  );
});

test.for([
  [
    'the top level: "proposals" is at the wrong level. It belongs in "settings".',
    ({ file, settings }) => move(settings, 'proposals', file),
  ],
  [
    'the top level: "registrations" is at the wrong level. It belongs in an entry of "profiles".',
    ({ file, profile }) => move(profile, 'registrations', file),
  ],
  [
    'profiles.0: "connections" is at the wrong level. It belongs in an entry of "sites".',
    ({ profile, site }) => move(site, 'connections', profile),
  ],
  [
    'settings: "version" is at the wrong level. It belongs at the top level.',
    ({ file, settings }) => move(file, 'version', settings),
  ],
  [
    'the top level: There is no member "proposal". Did you mean "proposals", which belongs in "settings"?',
    ({ file, settings }) => move(settings, 'proposals', file, 'proposal'),
  ],
  [
    'the top level: There is no member "constructor". There are: format, version, settings, profiles.',
    ({ file }) => Object.assign(file, { constructor: 1 }),
  ],
  [
    'version: Expected a number without quotes, but found the text "2".',
    ({ file }) => Object.assign(file, { version: '2' }),
  ],
  [
    `The file has format version 99; this release reads versions 1 to ${FORMAT_VERSION}.`,
    ({ file }) => Object.assign(file, { version: 99, addedLater: true }),
  ],
  [
    'settings.mediate: Expected one of "always", "fallback", but found the text "Always".',
    ({ settings }) => Object.assign(settings, { mediate: 'Always' }),
  ],
  ['settings: Expected an object, but found a list.', ({ file }) => Object.assign(file, { settings: [] })],
  ['profiles.0.sites: Expected a list, but found null.', ({ profile }) => Object.assign(profile, { sites: null })],
  ['the top level: "version" is missing.', ({ file }) => delete file.version],
  ['the top level: "format" is missing.', ({ file }) => delete file.format],
  ['settings: "strict" is missing.', ({ settings }) => delete settings.strict],
  ['settings: "proposals" is missing.', ({ settings }) => delete settings.proposals],
  ['profiles.0.sites.0.connections.0: "idp" is missing.', ({ site }) => delete site.connections[0].idp],
  ['profiles.1: The profile "default" is listed twice, here and at profiles.0.', ({ file }) => double(file.profiles)],
  [
    'profiles.0.logins.1: The origin "https://accounts.idp.example" is listed twice, here and at profiles.0.logins.0.',
    ({ profile }) => double(profile.logins),
  ],
  [
    'profiles.0.sites.1: The origin "https://top.example" is listed twice, here and at profiles.0.sites.0.',
    ({ profile }) => double(profile.sites),
  ],
  [
    'profiles.0.registrations.1: The provider "https://me.example/fedcm.json" is listed twice, here and at profiles.0.registrations.0.',
    ({ profile }) => double(profile.registrations),
  ],
  [
    'profiles.0.sites.0.connections.1: The connection of the account "alice" is listed twice, here and at profiles.0.sites.0.connections.0.',
    ({ site }) => site.connections.push({ ...site.connections[0], lastUsed: 1 }),
  ],
  [
    'settings.asChrome.1: The origin "https://shop.example" is listed twice, here and at settings.asChrome.0.',
    ({ settings }) => double(settings.asChrome),
  ],
])('an import is refused with: %s', ([reason, change]) => expect(refusalOf(edited(change))).toBe(reason));

test('a member that is written twice is refused with both lines, however it is spelled', () => {
  expect(refusalOf(EXPORT.replace('"mediate"', '"medi\\u0061te": "always",\r\n"mediate"'))).toBe(
    'settings: "mediate" is written twice, on lines 5 and 6.',
  );
  expect(refusalOf(JSON.stringify(JSON.parse(EXPORT)).replace('"lastUsed"', '"accountId":"bob","lastUsed"'))).toBe(
    'profiles.0.sites.0.connections.0: "accountId" is written twice, on line 1.',
  );
});

test('a doubled member is found after any JSON, and in none that a program wrote', () => {
  const check = (json) => {
    expect(findDoubledMember(json)).toBeUndefined();
    expect(findDoubledMember(`[${json},{"a":${json},"a":0}]`)).toMatchObject({ path: [1], name: 'a' });
  };
  fc.assert(fc.property(fc.json(), check), { seed: 1, numRuns: 500 });
});

test('a message quotes little of the file, and spells out what cannot be seen', () => {
  const long = 'x'.repeat(100_000);
  const deep = `${'{"a":'.repeat(1000)}{"b":1,"b":2}${'}'.repeat(1000)}`;
  for (const text of [
    EXPORT.replace('"strict"', `"${long}"`),
    EXPORT.replace('"fallback"', `"${long}"`),
    EXPORT.replace('"default"', `"${long}"`),
    EXPORT.replace('https://top.example', long),
    EXPORT.replace(/"version": \d+/, `"version": "${long}"`),
    EXPORT.replace('"strict"', `"${long}": {"${long}": 1, "${long}": 2}, "strict"`),
    EXPORT.replace('"fallback"', deep),
    long,
  ])
    expect(refusalOf(text).length).toBeLessThan(400);
  expect(refusalOf(EXPORT.replace('"strict"', '"strict\u202e"'))).toContain('"strict\\u202e". Did you mean "strict"?');
});

describe('what a release could have exported imports whole', () => {
  test.for(readdirSync(FORMATS).filter((name) => name.startsWith('export-')))('%s', (name) => {
    const { settings, profiles } = JSON.parse(read(name));
    expect(parseBackup(read(name))).toMatchObject({ settings, profiles });
  });

  test('version 2 from before the setting proposals', () => {
    const text = edited(({ settings }) => delete settings.proposals, read('export-2.json'));
    expect(parseBackup(text).settings.proposals).toBe(false);
  });

  test('version 3 with an origin that a script set twice', () => {
    const text = edited(({ settings }) => double(settings.asChrome), read('export-3.json'));
    expect(parseBackup(text).settings).toEqual({ ...JSON.parse(text).settings, providerOverrides: {} });
  });

  test('one account that is connected to two RPs', () => {
    const text = edited(({ site }) => site.connections.push({ ...site.connections[0], rp: 'https://other.example' }));
    expect(parseBackup(text).profiles[0].sites[0].connections).toHaveLength(2);
  });

  test('an export of storage that holds entries twice', () => {
    const stored = edited(({ settings, site }) => [settings.asChrome, site.connections].forEach(double));
    expect(serializeBackup(JSON.parse(stored))).toBe(EXPORT);
  });
});
