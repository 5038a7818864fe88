// Holds docs/providers.md to the code, and runs its commands. types.test.js compares its quotes with the example.
import { spawn } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readTypes } from '../../lib/proposals/registration/types.ts';
import { readAccounts } from '../../lib/shared/protocol/accounts.ts';
import { assertionBody, readAssertion } from '../../lib/shared/protocol/assertion.ts';
import { clientMetadataUrl, readClientMetadata } from '../../lib/shared/protocol/client-metadata.ts';
import { readConfig } from '../../lib/shared/protocol/config.ts';
import { disconnectBody, readDisconnect } from '../../lib/shared/protocol/disconnect.ts';
import { readWellKnown } from '../../lib/shared/protocol/well-known.ts';
import { createChecks } from '../../lib/tools/checker/checks.ts';
import { FULL_ONLY } from '../harness/suite.js';
import { CHECK_FLAGS } from './example-provider.js';
import { packTarball } from './install.js';
import { REMOVED, WEAKENED } from './provider-guards.js';
import { freePorts, scratchFolder, succeed, userEnv } from './shell.js';
import { blocksOfPage } from './shop.js';

const scratch = scratchFolder();
const SECTIONS = readFileSync('docs/providers.md', 'utf8').split(/^#+ /m);
const section = (heading) => SECTIONS.find((text) => text.startsWith(`${heading}\n`));
const namesIn = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, name]) => name);
/** What is in backticks in one column of a section's tables. */
const column = (heading, index = 0) =>
  section(heading)
    .match(/^\|.*\|$/gm)
    .flatMap((row) => namesIn(row.split('|').slice(1, -1).at(index)));

const IDP = 'https://idp.example';
const URL_AT_IDP = `${IDP}/file`;
const problems = { fail() {}, warn() {} };
const validation = { problems };

/** The members that `read` looks for in these answers, whether they are there or not. */
function membersRead(read, ...bodies) {
  const names = new Set();
  const watch = (value) =>
    value && typeof value === 'object'
      ? new Proxy(value, {
          get(target, name) {
            if (!Array.isArray(target)) names.add(name);
            return watch(target[name]);
          },
        })
      : value;
  for (const json of bodies) {
    const parse = vi.spyOn(JSON, 'parse').mockReturnValue(watch(json));
    try {
      read({ status: 200, headers: [['content-type', 'application/json']], body: Buffer.from('{}') });
    } finally {
      parse.mockRestore();
    }
  }
  return [...names];
}

const FULL_FORM = { clientId: 'c', nonce: 'n', params: '{}', disclosureShownFor: ['name'], mode: 'active' };

const MEMBERS = {
  'The well-known file': () => membersRead((answer) => readWellKnown(URL_AT_IDP, answer, validation), {}),
  'The config': () =>
    membersRead((answer) => readTypes(readConfig(URL_AT_IDP, answer, validation), problems), {
      modes: {},
      branding: { icons: [{}] },
    }),
  'The accounts endpoint': () =>
    membersRead((answer) => readAccounts(URL_AT_IDP, answer, validation), { accounts: [{}] }),
  'The client metadata endpoint': () => [
    ...new URL(clientMetadataUrl(URL_AT_IDP, 'c', 'https://rp.example', 'https://top.example')).searchParams.keys(),
    ...membersRead((answer) => readClientMetadata(URL_AT_IDP, answer, problems), {}),
  ],
  'The assertion endpoint': () => [
    ...assertionBody(FULL_FORM).keys(),
    ...membersRead((answer) => readAssertion(URL_AT_IDP, answer, IDP, validation), {}, { error: {} }),
  ],
  'The disconnect endpoint': () => [
    ...disconnectBody('c', 'a').keys(),
    ...membersRead((answer) => readDisconnect(URL_AT_IDP, answer, IDP, problems), {}),
  ],
};
/** The draft has these, and we have no use for them. */
const NEVER_READ = ['name', 'client_is_third_party_to_top_frame_origin'];

test.for(Object.keys(MEMBERS))('"%s" has every member that we send or read, and makes none up', (heading) => {
  const members = MEMBERS[heading]();
  expect(namesIn(section(heading))).toEqual(expect.arrayContaining(members));
  expect([...members, ...NEVER_READ]).toEqual(expect.arrayContaining(column(heading)));
});

test('it has every flag and every check', () => {
  expect(column('The checker').sort()).toEqual(CHECK_FLAGS.map((name) => `--${name}`).sort());
  const names = Object.values(createChecks({})).map(({ name }) => name);
  expect(column('The checks').sort()).toEqual(names.sort());
  expect(section('Run the example')).toContain(`${names.length} passed, 0 failed, 0 not checked`);
});

test("its rules have the code of each of the example's guards, and only codes that exist", () => {
  const codes = column('The rules that keep the wrong person out', -1);
  expect(codes).toEqual(expect.arrayContaining([...REMOVED, ...WEAKENED].flatMap(([, ofCase]) => ofCase)));
  const reference = readFileSync('docs/errors.md', 'utf8');
  expect(codes.filter((code) => !reference.includes(`| \`${code}\` |`))).toEqual([]);
});

test('its commands install the example, start it and check it', { ...FULL_ONLY, timeout: 300_000 }, async () => {
  const [port] = await freePorts(1);
  const onFreePort = (text) => text.replaceAll('4000', port);
  const [install, start, check, ...others] = blocksOfPage('providers')
    .filter(({ language }) => language === 'sh')
    .map(({ code }) => ['-ec', onFreePort(code)]);
  expect(others).toEqual([]);
  const env = { ...userEnv(scratch), npm_config_prefer_offline: 'true' };
  const tarball = await packTarball(scratch);
  cpSync(tarball, join(scratch, basename(tarball)));
  await succeed('sh', install, { cwd: scratch, env });

  const cwd = join(scratch, 'provider');
  writeFileSync(join(cwd, 'local.env'), onFreePort(readFileSync(join(cwd, 'local.env'), 'utf8')));
  // In a process group of its own, since the server is a child of npm.
  const server = spawn('sh', start, { cwd, env, detached: true });
  onTestFinished(() => void (server.exitCode ?? process.kill(-server.pid)));
  const printed = [];
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => printed.push(text));
  await expect.poll(() => printed.join('')).toContain(`The provider is at http://localhost:${port}`);
  expect(await succeed('sh', check, { cwd, env })).toContain(' passed, 0 failed, 0 not checked; 0 errors, 0 warnings');
});
