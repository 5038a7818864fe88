// The setting `providerOverrides` as data: what is taken, stored and imported.
import { readFileSync } from 'node:fs';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { parseOverrideUrl } from '../../components/options/typed-values.ts';
import { isPotentiallyTrustworthy } from '../../lib/shared/protocol/urls.ts';
import { ConfigUrlSchema, DEFAULT_SETTINGS, isRelaxed } from '../../lib/shared/settings.ts';
import { parseBackup } from '../../lib/state/backup.ts';
import { createSettingsStore } from '../../lib/state/settings-store.ts';
import { memoryProfile } from './fixtures.js';

const [NAMED, OTHER] = ['https://idp.example', 'http://localhost:4000/config.json'];
const file = readFileSync(new URL('formats/export-5.json', import.meta.url), 'utf8');
const importing = (json) => () => parseBackup(file.replace(/(?<="providerOverrides": )\{[^}]*\}/, json));

test.for([
  ['[]', 'providerOverrides: Expected an object that maps origins to config URLs, but found a list.'],
  ['null', 'Expected an object that maps origins to config URLs, but found null.'],
  [`{"__proto__": "${OTHER}"}`, 'Expected only origins such as https://example.com as its keys'],
  [`{"constructor": "${OTHER}"}`, 'Expected only origins such as https://example.com as its keys'],
  [`{"idp.example": "${OTHER}"}`, 'Expected an origin such as https://example.com, but found the text "idp.example".'],
  [`{"${NAMED}/config.json": "${OTHER}"}`, 'Expected an origin such as'],
  [`{"https://*.example": "${OTHER}"}`, 'without a wildcard'],
  [`{"${NAMED}": 4000}`, `providerOverrides."${NAMED}": Expected string, but found 4000.`],
  [`{"${NAMED}": "/config.json"}`, 'Expected a config URL such as'],
  [`{"${NAMED}": "localhost:4000/config.json"}`, 'Expected a config URL such as'],
  [`{"${NAMED}": "blob:https://other.example/1"}`, 'Expected a config URL such as'],
  [`{"${NAMED}": "http://other.example/c"}`, 'Expected https, or http on localhost'],
  [`{"${NAMED}": "https://me:secret@other.example/c"}`, 'without a user name or password'],
  [`{"${NAMED}": "${OTHER}", "${NAMED}": "${OTHER}"}`, 'is written twice'],
])('an import with the overrides %s is refused', ([json, reason]) => expect(importing(json)).toThrow(reason));

test.for(['localhost', 'a.localhost.', '127.1', '[::1]', '0.0.0.0', 'localhost.example', 'a.local', '10.0.0.1'])(
  "http on %s is taken exactly if a page's own config URL could be there",
  (host) => {
    const url = `http://${host}/config.json`;
    expect(v.is(ConfigUrlSchema, url)).toBe(isPotentiallyTrustworthy(new URL(url)));
  },
);

test('a damaged override is dropped from storage, and the others and the other settings are kept', async () => {
  const read = (providerOverrides) => {
    const data = { settings: { version: 5, strict: true, providerOverrides } };
    return createSettingsStore(memoryProfile({ data }).area).read();
  };
  const damaged = JSON.parse(
    `{"__proto__": "${OTHER}", "a": "${OTHER}", "https://b.example": "http://b.example", "https://c.example": 1}`,
  );
  const rest = { ...DEFAULT_SETTINGS, strict: true };
  expect(await read({ ...damaged, [NAMED]: OTHER })).toEqual({ ...rest, providerOverrides: { [NAMED]: OTHER } });
  for (const junk of [null, 'text', 7, [OTHER]]) expect(await read(junk)).toEqual(rest);
});

test('an override counts as a relaxed protection', () => {
  const relaxed = [{}, { [NAMED]: OTHER }].map((providerOverrides) => ({ ...DEFAULT_SETTINGS, providerOverrides }));
  expect(relaxed.map(isRelaxed)).toEqual([false, true]);
});

test('a typed config URL may lack its scheme, and is held to the rules of the setting', () => {
  expect(parseOverrideUrl(' localhost:4000/config.json ')).toBe(OTHER);
  expect(() => parseOverrideUrl('http://other.example/c')).toThrow('Expected https, or http on localhost');
});
