// The checker against the example provider, whole and with one guard taken out at a time.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { check } from '../../dist/kit/cli/check.js';
import { readCheckArguments } from '../../dist/kit/cli/check-arguments.js';
import { FULL_ONLY } from '../harness/suite.js';
import {
  CHECK_FLAGS,
  EXAMPLE,
  editedExample,
  muteNotices,
  SECRET,
  SITE,
  startExample,
  Visitor,
} from './example-provider.js';
import { DEGRADED, GUARD_LINE, REMOVED, UNSEEN, WEAKENED } from './provider-guards.js';
import { run, scratchFolder } from './shell.js';

const scratch = scratchFolder();
muteNotices();

const guideFlags = (issuer) => ({
  'client-id': 'shop',
  'rp-origin': SITE,
  'session-url': `${issuer}/test-login?secret=${SECRET}`,
  assertion: true,
  disconnect: true,
  'other-account': 'bob',
  jwks: `${issuer}/jwks.json`,
  json: true,
});

const everyFlag = (issuer) => ({
  ...guideFlags(issuer),
  cookie: 'staging=1',
  nonce: 'a-nonce',
  params: '{"nonce":"a-nonce"}',
  account: 'alice',
  'login-hint': 'alice@example.com',
  'domain-hint': 'example.com',
  mode: 'active',
  fields: 'name,email',
  strict: true,
  proposals: true,
  registered: true,
  'fail-on-warning': true,
});

/** A flag that is `true` has no value, and one that is `false` is left out. */
const argumentsFor = (issuer, flags) => [
  `${issuer}/fedcm/config.json`,
  ...Object.entries(flags).flatMap(([name, value]) => (value ? [`--${name}`, ...(value === true ? [] : [value])] : [])),
];

async function runChecker(issuer, flags) {
  const command = ['dist/kit/cli/main.js', 'check', ...argumentsFor(issuer, flags)];
  const { status, stdout, stderr } = await run(process.execPath, command);
  expect(stderr).toBe('');
  return { status, ...JSON.parse(stdout) };
}

/** The same command without a new process, which would take most of the time. */
async function callChecker(issuer, flags) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  try {
    const hasPassed = await check(readCheckArguments(argumentsFor(issuer, flags)));
    return { status: hasPassed ? 0 : 1, ...JSON.parse(log.mock.lastCall[0]) };
  } finally {
    log.mockRestore();
  }
}

const notPassed = ({ checks }) => checks.filter(({ status }) => status !== 'passed').map(({ name }) => name);

describe('the example provider', () => {
  test('passes with every flag', async (context) => {
    const issuer = await startExample(context);
    const flags = everyFlag(issuer);
    expect(Object.keys(flags).sort()).toEqual(CHECK_FLAGS.toSorted());

    // With --registered, the well-known file is not read.
    for (const registered of [true, false]) {
      const report = await runChecker(issuer, { ...flags, registered });
      expect(report).toMatchObject({ status: 0, ok: true, findings: [] });
      expect(notPassed(report)).toEqual(registered ? ['well-known'] : []);
    }
  });

  test('passes with the cookie of a login by its form', FULL_ONLY, async (context) => {
    const alice = new Visitor(await startExample(context));
    await alice.logIn();
    const flags = { ...guideFlags(alice.issuer), 'session-url': false, cookie: alice.cookieHeader() };
    const report = await runChecker(alice.issuer, flags);
    expect(report).toMatchObject({ status: 0, findings: [] });
    expect(notPassed(report)).toEqual(['session', 'login status']);
  });
});

describe('a copy of the example provider fails the checker', () => {
  const fails =
    (level, askChecker) =>
    async ([, codes, ...edits], context) => {
      const issuer = await startExample(context, { app: await editedExample(scratch, edits) });
      const flags = { ...guideFlags(issuer), 'fail-on-warning': level === 'warning' };
      const { status, findings } = await askChecker(issuer, flags);
      const found = findings.filter((finding) => finding.level === level).map(({ code }) => code);
      expect({ status, codes: new Set(found) }).toEqual({ status: 1, codes: new Set(codes) });
    };

  test.for(REMOVED)('in this process: %s', fails('error', callChecker));
  test.concurrent.for([...REMOVED, ...WEAKENED])('%s', FULL_ONLY, fails('error', runChecker));
  test.concurrent.for(DEGRADED)('under --fail-on-warning: %s', FULL_ONLY, fails('warning', runChecker));
});

test('every guard of the example provider has a case above, or a test of its own', () => {
  const edits = [...REMOVED, ...WEAKENED, ...DEGRADED].flatMap(([, , ...ofCase]) => ofCase);
  const uncovered = readdirSync(`${EXAMPLE}/src`).flatMap((file) => {
    const source = readFileSync(`${EXAMPLE}/src/${file}`, 'utf8');
    // An edit changes the line in which its text ends. Any lines before that only find the place.
    const edited = edits
      .filter(([name]) => name === file)
      .map(([, text]) => source.slice(0, source.indexOf(text) + text.trimEnd().length).split('\n').length - 1);
    return source.split('\n').filter((line, index) => GUARD_LINE.test(line) && !edited.includes(index));
  });
  const listedAs = (line) => Object.keys(UNSEEN).find((text) => line.includes(text)) ?? line;
  expect(uncovered.map(listedAs).sort()).toEqual(Object.keys(UNSEEN).sort());
  const tests = readFileSync('tests/kit/provider-example.test.js', 'utf8').replaceAll('test("', "test('");
  for (const title of Object.values(UNSEEN)) expect(tests).toContain(`test('${title}`);
});
