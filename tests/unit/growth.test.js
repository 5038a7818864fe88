// What a page or provider sends must cost no more than its size. Where no bound can be asserted, the input is so
// large that work which grew with its square would take hours.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test, vi } from 'vitest';
import { CookieJar } from '../../lib/platform/cookies/cookie-jar.ts';
import { createStoreCookies } from '../../lib/platform/cookies/store-cookies.ts';
import { LogBook } from '../../lib/shared/diagnostics/log-book.ts';
import { redactHeaders, redactProse } from '../../lib/shared/diagnostics/redact.ts';
import { findStrays } from '../../lib/shared/diagnostics/stray-members.ts';
import { Trace } from '../../lib/shared/diagnostics/trace.ts';
import { parseCall } from '../../lib/shared/messages/page.ts';
import { parseCookieDate } from '../../lib/shared/policy/cookie-dates.ts';
import { acceptSetCookie } from '../../lib/shared/policy/set-cookie.ts';
import { filterReason } from '../../lib/shared/protocol/account-filters.ts';
import { parseIcons } from '../../lib/shared/protocol/branding.ts';
import { extractMimeType } from '../../lib/shared/protocol/json.ts';
import { pictureRequest } from '../../lib/shared/protocol/wire.ts';
import { toBugReport } from '../../lib/tools/log-views/bug-report.ts';
import { CookieStore } from '../node-browser/cookie-store.js';
import { collecting, response } from './fixtures.js';

const HUGE = 4_000_000;
const IDP = 'https://idp.example/accounts';
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const newTrace = () => new Trace({ api: 'get', origin: '', topOrigin: '', revealSecrets: false });
const provider = { configURL: IDP, clientId: 'client' };
const get = { method: 'get', providers: [provider], context: 'use', mode: 'passive', mediation: 'optional', notes: [] };
const source = { url: new URL(IDP), context: 'same-site', engine: 'firefox', now: 0 };

/** A list that counts how often its items are read. */
function counting(items) {
  const counter = { reads: 0 };
  counter.list = new Proxy(items, {
    get(target, key) {
      if (typeof key === 'string' && /^\d/.test(key)) counter.reads++;
      return target[key];
    },
  });
  return counter;
}

test('the search for stray members reads each name a few times', () => {
  const names = counting(times(200, (index) => `nonce_${'_'.repeat(index)}`));
  expect(findStrays([{ level: 'provider', names: names.list }])).toHaveLength(200);
  expect(names.reads).toBeLessThan(1000);
});

test.for([
  ['names', 'mode', (names) => ({ layout: [{ level: 'options', names }] })],
  ['dictionaries', { level: 'options', names: [] }, (layout) => ({ layout })],
  ['providers', provider, (providers) => ({ providers })],
  ['fields that are no strings', 0, (fields) => ({ providers: [{ ...provider, fields }] })],
])('a forged call with thousands of %s is refused without reading them', ([, item, place]) => {
  expect(parseCall(get)).toBeDefined();
  const items = counting(times(5000, () => item));
  expect(parseCall({ ...get, ...place(items.list) })).toBeUndefined();
  expect(items.reads).toBeLessThan(5);
});

test.for(['loginHint', 'domainHint', 'accountLabel'])('a long %s is not repeated for each account', (name) => {
  const account = { loginHints: [], domainHints: [], labelHints: [] };
  expect(filterReason(account, { [name]: 'x'.repeat(10_000) }).length).toBeLessThan(300);
});

test('only the first icons are resolved', () => {
  const { problems, warnings } = collecting();
  expect(parseIcons({ icons: times(1000, () => ({ url: '#' })) }, IDP, problems)).toHaveLength(20);
  expect(warnings).toMatchObject([{ code: 'branding-ignored' }]);
});

test('a Content-Type full of unclosed quotes is read once', () => {
  const type = `text/html; a="${'\\"'.repeat(HUGE / 4)}, application/json; b=c`;
  expect(extractMimeType(response('', { type }))).toBe('application/json');
  expect(extractMimeType(response('', { type: 'text/html; a="\\", application/json"' }))).toBe('text/html');
});

test('a run of blanks in a cookie is read once', () => {
  expect(acceptSetCookie(`a=b; c${' '.repeat(HUGE)}d; Secure `, source)).toMatchObject({ value: 'b', secure: true });
});

test('a run of blanks in a date is read once', () => {
  const text = `1 Jan 2030 01:00:00${' '.repeat(HUGE)}+0100`;
  expect(parseCookieDate(text, 'firefox')).toBe(Date.UTC(2030, 0, 1));
});

test('a run of blanks in a logged cookie is read once', () => {
  expect(redactHeaders([['set-cookie', '\u00a0'.repeat(HUGE)]])).toEqual([['set-cookie', '[redacted]']]);
});

test('only the start of a Date header is read', () => {
  const line = 'a=b; Expires=1 Jan 1970 00:01:00';
  const expiry = (date) => acceptSetCookie(line, { ...source, date }).expirationDate;
  expect(expiry('1 Jan 1970 00:00:20')).toBe(40);
  expect(expiry(`${'x '.repeat(500)}1 Jan 1970 00:00:20`)).toBe(60);
});

test('a response makes a bounded number of changes to the cookie store', async () => {
  const store = new CookieStore();
  const set = vi.spyOn(store, 'set');
  const headers = times(2000, () => ['set-cookie', 'a=b']);
  const refused = await createStoreCookies(Date.now)(new CookieJar(store, 'default'), IDP, headers, 'same-site');
  expect(set).toHaveBeenCalledTimes(500);
  expect(refused).toHaveLength(1);
});

test('redaction does not feed on its own output', () => {
  expect(redactProse('e', ['e', 'd', 'e', 'd', 'e'])).toBe('[redacted]');
});

test('redaction searches a bounded text for a bounded number of cookies', () => {
  expect(redactProse('word '.repeat(100_000), ['a=b']).length).toBeLessThan(20_000);
  expect(
    redactProse(
      'id7=x',
      times(1000, (index) => `id${index}=y`),
    ),
  ).toBe('[redacted]');
});

test('where redaction cuts a text, it leaves no part of a cookie', () => {
  const cookie = `id=${'Q.'.repeat(1500)}`;
  expect(redactProse(`Bad: ${`${cookie} `.repeat(10)}`, [cookie])).not.toContain('Q');
});

test("a bug report's redaction does not feed on its own output", () => {
  const failure = { code: 'assertion-error', cause: '', fix: '', detail: '', quote: 'red' };
  const providers = [{ ...provider, params: '["red","ted","red","ted"]' }];
  expect(toBugReport({ ...newTrace().entry, providers, failure }, '', '', { providerWords: true })).toContain(
    'sent: [redacted]\n',
  );
});

test('warnings that the log has no room for are not worked out', () => {
  const trace = newTrace();
  const toJSON = vi.fn(() => 0);
  for (let index = 0; index < 1000; index++)
    trace.warn('member-ignored', `${index}`, { evidence: { member: 'a', value: { toJSON } } });
  expect(toJSON.mock.calls.length).toBeLessThan(100);
});

function traceOfPictures() {
  const trace = newTrace();
  const headers = times(100, (index) => [`h${index}`, 'x'.repeat(2000)]);
  for (let count = 0; count < 100; count++) trace.fetch(pictureRequest(IDP), {})(response('', { headers }));
  return trace;
}

test("a provider's headers and error code cannot make one entry fill the log", () => {
  const trace = traceOfPictures();
  trace.finish('x'.repeat(1_000_000));
  expect(JSON.stringify(trace.entry).length).toBeLessThan(700_000);
});

test('pending calls cannot make the log fill session storage', () => {
  const book = new LogBook();
  const entries = times(10, () => traceOfPictures().entry);
  for (const entry of entries) book.put(entry);
  const saved = book.entriesToSave;
  expect(JSON.stringify(saved).length).toBeLessThan(2_001_000);
  expect(saved.map(({ id }) => id)).toEqual(entries.slice(-3).map(({ id }) => id));
});

test('an entry does not keep the whole of a long detail in memory', () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const heapSize = () => collect() ?? process.memoryUsage().heapUsed;
  const before = heapSize();
  const entries = times(40, (index) => {
    const trace = newTrace();
    trace.warn('earlier-name', index + 'x'.repeat(HUGE));
    return trace.entry;
  });
  expect(heapSize() - before).toBeLessThan((entries.length * HUGE) / 4);
});
