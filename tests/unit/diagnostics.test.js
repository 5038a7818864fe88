import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CHECKER_FINDINGS } from '../../lib/shared/diagnostics/checker-findings.ts';
import { explain, FAILURES, Failure } from '../../lib/shared/diagnostics/failures.ts';
import { LogBook, MAX_ENTRIES } from '../../lib/shared/diagnostics/log-book.ts';
import { redactBody, redactHeaders } from '../../lib/shared/diagnostics/redact.ts';
import { Trace } from '../../lib/shared/diagnostics/trace.ts';
import { transfer } from '../../lib/shared/http/transfer.ts';
import { readWellKnown } from '../../lib/shared/protocol/well-known.ts';
import { pictureRequest, wellKnownRequest } from '../../lib/shared/protocol/wire.ts';
import { check } from '../harness/property.js';
import { reached } from '../harness/reached-codes.js';
import { DIFFERENCES } from '../parity/differences.js';
import { collecting, response } from './fixtures.js';

test('no shape of assertion body keeps its token in the log', () => {
  const holding = fc.constantFrom(
    '{"token":"S3CRET"}',
    '{"a":{"b":["S3CRET"]}}',
    '"S3CRET"',
    'token=S3CRET',
    '{"token":"S3CRET"',
    '{"continue_on":"/c?code=S3CRET"}',
    '{"error":{"id_token":"S3CRET"}}',
  );
  check(
    fc.property(
      holding,
      fc.constantFrom('', '\n', 'x'),
      (body, end) => !redactBody('assertion', body + end).includes('S3CRET'),
    ),
  );
});

test('no quote of an assertion holds its token or a cookie', () => {
  const JWT = 'eyJhbGciOiJub25lIn0.S3CRET.x';
  const bodies = fc.constantFrom(
    ...['{"token":"S3CRET"}', '{"credential":"S3CRET"}', '["S3CRET"]', '{"a":"S3CRET"', 'id_token=S3CRET&a=b'],
    ...[`Could not store ${JWT}`, `{"error":{"message":"${JWT}"}}`, 'Authorization: Bearer S3CRET', 'session: S3CRET'],
    ...[
      '<input value="S3CRET">',
      '<script>a("S3CRET")</script>',
      'No user for xS3CRETx',
      `code ${'1S3CRET'.repeat(4)}`,
    ],
  );
  check(
    fc.property(
      bodies,
      fc.constantFrom(200, 400, 500),
      fc.constantFrom('text/plain', 'application/json'),
      (body, status, type) => {
        const evidence = { ...response(body, { status, type }), cookiePairs: ['sid=xS3CRETx'] };
        expect(JSON.stringify(explain('assertion-http-error', '', evidence))).not.toContain('S3CRET');
      },
    ),
  );
  const plain = response('Invalid session: expired', { status: 400, type: 'text/plain' });
  expect(explain('assertion-http-error', '', plain).quote).toBe('Invalid session: expired');
});

test('a quote is never printed to the page', () => {
  const printed = [];
  const trace = new Trace({ api: 'get', origin: '', topOrigin: '', print: (_, text) => printed.push(text) });
  const evidence = { member: 'email', value: 'alice' };
  trace.warn('member-ignored', '', { evidence });
  trace.fail(
    Object.assign(new Failure('accounts-invalid', '', evidence), {
      others: [new Failure('accounts-empty', '', evidence)],
    }),
  );
  expect(printed.map((text) => text.includes('alice'))).toEqual([false, false, false]);
  expect(JSON.stringify(trace.entry).match(/alice/g)).toHaveLength(3);
});

test('cookies keep their names and attributes, and lose their values', () => {
  expect(
    redactHeaders([
      ['Cookie', 'a=S=1; nameless'],
      ['set-cookie', 'b=S; Secure'],
      ['x-auth-token', 'S'],
    ]).map(([, value]) => value),
  ).toEqual(['a=[redacted];[redacted]', 'b=[redacted]; Secure', '[redacted]']);
});

test("a provider's text cannot forge a line or an escape sequence", () =>
  check(
    fc.property(
      fc.string({ unit: 'binary' }),
      (text) => !/[\p{Cc}\u202e]/u.test(explain('dismissed', `${text}\n\u001b[2J\u202e`).detail),
    ),
  ));

test('the log is bounded by count and by size, and so is an entry', () => {
  const book = new LogBook();
  const start = (options) =>
    new Trace({ api: 'get', origin: '', topOrigin: '', options, onChange: (entry) => book.put(entry) });
  for (let index = 0; index < 300; index++) start().finish('ok');
  expect(book.entries).toHaveLength(MAX_ENTRIES);
  for (let index = 0; index < 100; index++) {
    const trace = start({ params: 'x'.repeat(100_000) });
    for (let count = 0; count < 70; count++) trace.fetch(pictureRequest(`https://idp.example/${'x'.repeat(5000)}`), {});
    trace.finish('ok');
  }
  expect(book.entries.at(-1).events).toHaveLength(61);
  expect(JSON.stringify(book.entries).length).toBeLessThan(2_010_000);
});

test('a well-known file may not be redirected to an insecure URL', async () => {
  const server = createServer((request, response) =>
    response.writeHead(request.url === '/moved' ? 200 : 302, { Location: '/moved' }).end('{}'),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close());
  // The redirect is real; only the address that it reports is not loopback.
  const spy = vi.spyOn(Response.prototype, 'url', 'get').mockReturnValue('http://insecure.example/moved');
  onTestFinished(() => spy.mockRestore());
  const url = `http://127.0.0.1:${server.address().port}/`;
  const validation = collecting();
  readWellKnown(url, await transfer(wellKnownRequest(url), new AbortController().signal), validation);
  expect(validation.failures).toMatchObject([{ code: 'well-known-redirected' }]);
  reached(validation.failures[0].code);
});

test('docs/errors.md is in step with the table (npx vitest run -u rewrites it)', async () => {
  const [intro] = readFileSync('docs/errors.md', 'utf8').split('## Failures');
  const cell = (text) => text.replace(/[*|]/g, '\\$&');
  const isOfChecker = (info) => Object.values(CHECKER_FINDINGS).includes(info);
  const rows = (keep, columns) =>
    Object.entries(FAILURES)
      .filter(([, info]) => keep(info))
      .map(([code, info]) => `| \`${code}\` | ${columns(info).map(cell).join(' | ')} |`);
  const text = [
    `${intro}## Failures\n`,
    '| Code | The page sees | Cause | Fix |\n| --- | --- | --- | --- |',
    ...rows(
      ({ page }) => page,
      ({ page, cause, fix }) => [`\`${page}\``, cause, fix],
    ),
    '\n## Warnings\n',
    '| Code | Cause | Fix |\n| --- | --- | --- |',
    ...rows(
      (info) => !info.page && !isOfChecker(info),
      ({ cause, fix }) => [cause, fix],
    ),
    '\n## Found only by the checker\n',
    '| Code | Cause | Fix |\n| --- | --- | --- |',
    ...rows(isOfChecker, ({ cause, fix }) => [cause, fix]),
    '',
  ].join('\n');
  await expect(text).toMatchFileSnapshot('../../docs/errors.md');
});

test('docs/conformance.md gives each deliberate difference', () => {
  const doc = readFileSync('docs/conformance.md', 'utf8');
  for (const reason of Object.values(DIFFERENCES)) expect(doc).toContain(reason);
});
