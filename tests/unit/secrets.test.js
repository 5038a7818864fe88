// How the log tells a cookie or token from what it must keep. `planted-secrets.test.js` has the places they turn up in.
import { expect, test } from 'vitest';
import { Failure } from '../../lib/shared/diagnostics/failures.ts';
import { Secrets } from '../../lib/shared/diagnostics/secrets.ts';
import { Trace } from '../../lib/shared/diagnostics/trace.ts';
import { accountsRequest, postRequest } from '../../lib/shared/protocol/wire.ts';
import { toBugReport } from '../../lib/tools/log-views/bug-report.ts';
import { checkRequestsOf } from '../../lib/tools/log-views/check-request.ts';
import { response } from './fixtures.js';

const [RP, IDP] = ['https://rp.example', 'https://idp.example'];
const PROVIDER = { configURL: `${IDP}/fedcm/config.json`, clientId: 'the-shop' };
const REQUESTER = { origin: RP, relation: 'cross-site', cookies: 'cross-site' };
const traceOf = (provider, print) =>
  new Trace({ api: 'get', origin: RP, topOrigin: RP, providers: [{ ...PROVIDER, ...provider }], print });

/** A sign-in with the first of `ids`. */
function signIn(Cookie, ids, answer = { token: 'a token' }) {
  const trace = traceOf();
  const form = new URLSearchParams({ client_id: PROVIDER.clientId, account_id: ids[0] });
  const accounts = ids.map((id) => ({ id }));
  trace.fetch(accountsRequest(`${IDP}/fedcm/accounts`, REQUESTER), { Cookie })(response({ accounts }));
  trace.fetch(postRequest('assertion', `${IDP}/fedcm/token`, REQUESTER, form), { Cookie })(response(answer));
  return trace.entry;
}

test.each([
  ['sid=abc%20def', 'for abc+def.', 'for [redacted].'],
  ['sid=abc def', 'for abc%2520def.', 'for [redacted].'],
  ['sid="abc/def"', '"\\u0061bc\\/def"', '"[redacted]"'],
  ['sid=%E5%B1%B1%E7%94%B0%E5%A4%AA%E9%83%8E%E3%81%95%E3%82%93', 'for 山田太郎さん.', 'for [redacted].'],
  ['sid=AbcDefGhiJklMnoPqr', 'cut at abcdefghijklm"', 'cut at [redacted]"'],
  ['sid=abcdef', 'sid=abcdef; id=abcdef', '[redacted]; id=[redacted]'],
  ['a=1', 'a=1; data=1; 1 of a=1.', '[redacted]; data=1; 1 of [redacted]'],
  ['sid=redact', 'redact [redacted]', '[redacted] [redacted]'],
])('the cookie %s is found in %s', (pair, text, hidden) =>
  expect(new Secrets().learnCookies([pair]).hide(text)).toBe(hidden),
);

test('none of many cookies that start alike is left in part', () => {
  const values = Array.from({ length: 100 }, (_, index) => `the.same.beginning.${index}.end${index}`);
  const secrets = new Secrets().learnCookies(values.map((value, index) => `c${index}=${value}`));
  for (const value of values) expect(secrets.hide(`got ${value}`)).toBe('got [redacted]');
});

test('a text that nearly matches many cookies everywhere is given up, and not searched to its end', () => {
  const cookies = Array.from({ length: 30 }, (_, index) => `c${index}=/${'a'.repeat(90)}b${index}`);
  expect(new Secrets().learnCookies(cookies).hide('a'.repeat(8000))).toMatch(/^a{0,100}\[redacted\]$/);
});

test("cookies that hold URLs or the site's own values leave the log readable", () => {
  const cookies = `back=${encodeURIComponent(`${IDP}/fedcm/accounts-page`)}; site=${RP}; client_id=the-shop; on=1`;
  const entry = signIn(cookies, ['alice']);
  expect(entry.events.map(({ url }) => url)).toEqual([`${IDP}/fedcm/accounts`, `${IDP}/fedcm/token`]);
  expect(checkRequestsOf(entry)).toMatchObject([{ account: 'alice', assertion: true }]);
});

test('an account id that a refusal repeats is not taken for a token', () => {
  const id = '123e4567-e89b-12d3-a456-426614174000';
  const entry = signIn('', [id], { error: { message: `${id} is locked` } });
  expect(checkRequestsOf(entry)).toMatchObject([{ account: id }]);
});

test('where a cookie holds the account id, a check asks for no token of another account', () => {
  const accountOf = (ids) => checkRequestsOf(signIn('user=1000001', ids))[0].account;
  expect([accountOf(['1000001']), accountOf(['1000001', '1000002'])]).toEqual([undefined, '[redacted]']);
});

test('the console does not tell a site whether it has guessed a cookie', () => {
  const printed = [];
  const configURL = `${IDP}/guess1234567890/config.json`;
  const trace = traceOf({ configURL }, (_, line) => printed.push(line));
  trace.noteCookies(['sid=guess1234567890', 'other=guess1234567890andMore']);
  trace.fail(new Failure('accounts-filtered-out', configURL));
  expect(printed.join()).toContain(configURL);
});

test("a check gets the call's hints, mode and fields, however long its options are", () => {
  const given = { loginHint: 'h'.repeat(5000), domainHint: 'd'.repeat(5000), fields: [] };
  const trace = traceOf({ ...given, params: 'p'.repeat(9000) });
  trace.noteMode('active');
  const [request] = checkRequestsOf(JSON.parse(JSON.stringify(trace.entry)));
  expect(request).toMatchObject({ ...given, mode: 'active', params: undefined });
  expect(trace.entry.providers[0].tooLong).toEqual(['params']);
});

test.each([
  ['access_denied', 'IdentityCredentialError: access_denied\n'],
  ['access_denied for Dana', "IdentityCredentialError: a code of the provider's own\n"],
])('a report has the error code %s only if it is a known one', (code, line) => {
  const trace = traceOf();
  trace.fail(new Failure('assertion-error'));
  trace.finish(`IdentityCredentialError: ${code}`);
  expect(toBugReport(trace.entry, '', '')).toContain(line);
  expect(toBugReport(trace.entry, '', '', { providerWords: true })).toContain(`Error: ${code}\n`);
});
