import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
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
    'the top level: There is no member "proposals". There are: format, version, settings, profiles.',
    ({ file, settings }) => move(settings, 'proposals', file),
  ],
  [
    'the top level: There is no member "registrations". There are: format, version, settings, profiles.',
    ({ file, profile }) => move(profile, 'registrations', file),
  ],
  [
    'profiles.0: There is no member "connections". There are: profile, logins, sites, registrations.',
    ({ profile, site }) => move(site, 'connections', profile),
  ],
  [
    'the top level: There is no member "constructor". There are: format, version, settings, profiles.',
    ({ file }) => Object.assign(file, { constructor: 1 }),
  ],
  ['version: Expected number, but found the text "2".', ({ file }) => Object.assign(file, { version: '2' })],
  [
    `The file has format version 99; this release reads versions 1 to ${FORMAT_VERSION}.`,
    ({ file }) => Object.assign(file, { version: 99, addedLater: true }),
  ],
  [
    'settings.mediate: Expected ("always" | "fallback"), but found the text "Always".',
    ({ settings }) => Object.assign(settings, { mediate: 'Always' }),
  ],
  ['settings: "mediate" is missing.', ({ settings }) => delete settings.mediate],
  ['settings: Expected Object, but found a list.', ({ file }) => Object.assign(file, { settings: [] })],
  ['profiles.0: Expected Object, but found a list.', ({ file }) => Object.assign(file, { profiles: [file.profiles] })],
  ['profiles.0.sites: Expected Array, but found null.', ({ profile }) => Object.assign(profile, { sites: null })],
  ['the top level: "version" is missing.', ({ file }) => delete file.version],
  ['the top level: "format" is missing.', ({ file }) => delete file.format],
  ['settings: "strict" is missing.', ({ settings }) => delete settings.strict],
  ['settings: "proposals" is missing.', ({ settings }) => delete settings.proposals],
  ['profiles.0.sites.0.connections.0: "idp" is missing.', ({ site }) => delete site.connections[0].idp],
  ['profiles: "default" is listed twice.', ({ file }) => double(file.profiles)],
  ['profiles.0.logins: "https://accounts.idp.example" is listed twice.', ({ profile }) => double(profile.logins)],
  ['profiles.0.sites: "https://top.example" is listed twice.', ({ profile }) => double(profile.sites)],
  [
    'profiles.0.registrations: "https://me.example/fedcm.json" is listed twice.',
    ({ profile }) => double(profile.registrations),
  ],
  [
    'profiles.0.sites.0.connections: "alice" is listed twice.',
    ({ site }) => site.connections.push({ ...site.connections[0], lastUsed: 1 }),
  ],
  ['settings.asChrome: "https://shop.example" is listed twice.', ({ settings }) => double(settings.asChrome)],
])('an import is refused with: %s', ([reason, change]) => expect(refusalOf(edited(change))).toBe(reason));

test('a member that is written twice is refused, however it is spelled', () => {
  expect(refusalOf(EXPORT.replace('"mediate"', '"medi\\u0061te": "always",\r\n"mediate"'))).toBe(
    'settings: "mediate" is written twice.',
  );
  expect(refusalOf(JSON.stringify(JSON.parse(EXPORT)).replace('"lastUsed"', '"accountId":"bob","lastUsed"'))).toBe(
    'profiles.0.sites.0.connections.0: "accountId" is written twice.',
  );
});

test.for(['format', 'strict', 'logins', 'connections', 'accountId'])('"__proto__" beside %s is refused', (name) => {
  const text = EXPORT.replace(`"${name}":`, `"__proto__": {}, "${name}":`);
  expect(refusalOf(text)).toContain('There is no member "__proto__".');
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
    EXPORT.replace('"strict"', `"strict": ${deep}, "strict"`),
    EXPORT.replace('"strict"', `"strict": ${'['.repeat(100_000)}${']'.repeat(100_000)}, "strict"`),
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
