import { expect, test } from 'vitest';
import { readFields } from '../../components/options/read-fields.ts';
import { parseConfigUrl, parseId, parseOrigin, parseParams } from '../../components/options/typed-values.ts';

test.for([
  ['localhost:3000', 'http://localhost:3000'],
  ['127.0.0.1:3000', 'http://127.0.0.1:3000'],
  ['127.8.9.1', 'http://127.8.9.1'],
  ['[::1]:3000', 'http://[::1]:3000'],
  ['0.0.0.0:8000', 'http://0.0.0.0:8000'],
  [' IdP.LocalHost:443/a ', 'http://idp.localhost:443'],
  ['localhost:3000/?next=https://rp.example', 'http://localhost:3000'],
  ['https://localhost:3000', 'https://localhost:3000'],
  ['localhost.example', 'https://localhost.example'],
  ['127.0.0.1.example', 'https://127.0.0.1.example'],
  ['idp.example:80', 'https://idp.example:80'],
  ['HTTP://my_idp.example./@me?scope=a,b', 'http://my_idp.example.'],
  ['bücher.example', 'https://xn--bcher-kva.example'],
])('%j is the origin %s', ([text, origin]) => expect(parseOrigin(text)).toBe(origin));

test.for([
  ['localhost:3000/fedcm.json?a=1,2', 'http://localhost:3000/fedcm.json?a=1,2'],
  [' idp.example/a,b.json ', 'https://idp.example/a,b.json'],
])('%j is the config URL %s', ([text, url]) => expect(parseConfigUrl(text)).toBe(url));

const LISTS = ['a.example,b.example', 'a.example, b.example', 'a.example;b.example', 'a.example b.example'];
const LISTS_OF_URLS = ['a.example/,b.example', 'https://a.example/x,https://b.example/y'];
const NO_HOSTS = ['', '3000', ':3000', '/fedcm.json', '.example', 'a..example', '-', '%2A.example', '"a.example"'];
const BAD_SCHEMES = ['https//a.example', 'https:/a.example', 'https://https://a.example', 'ftp://a.example', 'about:x'];

test.for([
  ...['*.localhost', 'https://*.example', 'localhost:*', '*'].map((text) => [text, /Wildcards do not work/]),
  ...[...LISTS, ...LISTS_OF_URLS].map((text) => [text, /Give one address/]),
  ...['alice@idp.example', 'https://a:b@idp.example'].map((text) => [text, /Leave out the "@"/]),
  ...[...NO_HOSTS, ...BAD_SCHEMES, 'localhost:70000'].map((text) => [text, /is not an? \w+ such as \S+$/]),
])('%j is refused as an origin and as a config URL', ([text, reason]) => {
  expect(() => parseOrigin(text)).toThrow(reason);
  expect(() => parseConfigUrl(text)).toThrow(reason);
});

test('a form gives trimmed values, or the fault of each field that has one', () => {
  const read = (texts) => readFields({ rp: parseOrigin, id: parseId, params: parseParams }, (name) => texts[name]);
  expect(read({ rp: 'rp.example', id: '\u00a0Alice B\t', params: ' {} ' })).toEqual({
    values: { rp: 'https://rp.example', id: 'Alice B', params: '{}' },
    errors: {},
  });
  expect(read({ rp: 'rp.example', id: ' ', params: '{a:1}' })).toEqual({
    errors: { id: 'An id needs more than spaces.', params: expect.stringContaining('must be JSON') },
  });
});
