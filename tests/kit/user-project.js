// A QA engineer's project with the packed tarball, and the tests that it must pass with any version of the tools.

import { cpSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { findNewer, whyNotTested } from '../../scripts/newer-programs.js';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY, fullOnlyIf } from '../harness/suite.js';
import { examples, installIn, packTarball, uses } from './install.js';
import { resultsOf } from './playwright-results.js';
import { run, succeed, userEnv } from './shell.js';

export const SIGNED_IN = /^Signed in as \w+ Example/;
export const SCRIPT_WAYS = {
  'puppeteer-core': [...BROWSERS, 'native'],
  'playwright-core': ['chromium', 'native'],
  'selenium-webdriver': ['chromium', 'native'],
};
export const isSpec = uses('fedcm-mediator/playwright');
const TESTS_IN_FIXTURES_SPEC = 6;

/** Skips a test that needs a newer program which this machine lacks, and says so. */
export function needNewer({ skip }, ...names) {
  for (const name of names) skip(!findNewer(name), whyNotTested(name));
}

/** A user's environment, with these newer programs in place of the usual ones as far as the machine has them. */
export function envWithNewer(scratch, names) {
  const folder = mkdtempSync(join(scratch, 'programs-'));
  const env = userEnv(folder, names.includes('firefox') ? findNewer('firefox') : undefined);
  for (const name of names.filter(findNewer)) symlinkSync(findNewer(name), join(folder, name));
  return { ...env, PATH: folder + delimiter + env.PATH };
}

export async function expectToCompile(cwd, files) {
  const options = '--noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node'.split(' ');
  expect(await succeed(resolve('node_modules/.bin/tsc'), [...options, ...files], { cwd })).toBe('');
}

export class UserProject {
  /** `newer` names the newer programs that it runs with. */
  constructor(scratch, name, newer = []) {
    this.scratch = scratch;
    this.cwd = join(scratch, name);
    this.env = envWithNewer(scratch, newer);
  }

  /** Each example script gets the name of its library. */
  async install(libraries) {
    await installIn(this.cwd, await packTarball(this.scratch), libraries);
    cpSync('tests/kit/project', this.cwd, { recursive: true });
    for (const [index, code] of examples('js').filter(isSpec).entries()) this.write(`example${index}.spec.js`, code);
    for (const library of Object.keys(SCRIPT_WAYS)) this.write(`${library}.js`, examples('js').find(uses(library)));
    this.write('example.py', examples('python')[0]);
    this.write('idp.json', examples('json')[0]);
  }

  write = (file, text) => writeFileSync(join(this.cwd, file), text);
  node = (args, change) => succeed('node', args, { cwd: this.cwd, env: { ...this.env, ...change } });

  async expectExamplesToCompile() {
    const wrong =
      "import type { FedCmDriver } from 'fedcm-mediator/automation';\ndeclare const fedcm: FedCmDriver;\n// @ts-expect-error\nfedcm.selectAccount(true);";
    const installed = examples('js').filter((code) => !uses('webdriverio')(code));
    const sources = [...installed, readFileSync('tests/kit/project/own-launch.js', 'utf8'), wrong];
    mkdirSync(join(this.cwd, 'typed'));
    const files = sources.map((_, index) => `typed/${index}.ts`);
    for (const [index, file] of files.entries()) this.write(file, sources[index]);
    await expectToCompile(this.cwd, files);
  }
}

async function expectFixturesToWork({ cwd, env }) {
  const args = ['--no', '--', 'playwright', 'test', '--workers=2', '--reporter=json'];
  const { stdout, stderr } = await run('npx', args, { cwd, env });
  const results = resultsOf(stdout);
  const failed = results.filter(({ status }) => status !== 'passed');
  expect(
    failed.map(({ title, error }) => `${title}: ${error?.message}`),
    stderr,
  ).toEqual([expect.stringMatching(/^MUST FAIL.*No FedCM dialog opened.*\[idp-logged-out\]/)]);
  const inManual = examples('js').flatMap((code) => code.match(/^test\(/gm) ?? []);
  expect(results).toHaveLength(TESTS_IN_FIXTURES_SPEC + inManual.length);
  expect(new Set(results.map(({ parallelIndex }) => parallelIndex)).size).toBe(2);
  const [{ status, attachments }] = failed;
  expect(status).toBe('failed');
  const log = JSON.parse(readFileSync(attachments.find(({ name }) => name === 'fedcm-log').path, 'utf8'));
  expect(log.map(({ failure }) => failure?.code)).toContain('idp-logged-out');
  expect(attachments.map(({ name }) => name)).toContain('fedcm-failure');
}

/** Declares the tests. `npm test` runs one of them, and only with `sample`. */
export function testEveryTool(project, { sample = false } = {}) {
  for (const [library, ways] of Object.entries(SCRIPT_WAYS)) {
    for (const way of ways) {
      const options = fullOnlyIf(!sample || way !== 'chromium' || library !== 'puppeteer-core');
      test(`the example for ${library} signs in, in ${way}`, options, async () => {
        expect(await project.node([`${library}.js`, way])).toMatch(SIGNED_IN);
      });
    }
  }

  test('the Playwright fixtures work with no config, and explain a failure before the time-out', FULL_ONLY, () =>
    expectFixturesToWork(project),
  );

  test.for([...BROWSERS, 'native'])("the driver's answers and errors, in %s", FULL_ONLY, async (way) => {
    expect(await project.node(['driver.js', way])).toBe('Done\n');
  });

  test('a script that starts its browsers itself can attach to them', FULL_ONLY, async () => {
    expect(await project.node(['own-launch.js'])).toBe('[]\n[]\n');
  });

  test("every example compiles under --strict, against each tool's real types", fullOnlyIf(!sample), () =>
    project.expectExamplesToCompile(),
  );
}
