// What Playwright Test reports with our fixtures, in a config with a project for each browser.

import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { beforeAll, describe, expect, test } from 'vitest';
import { FULL_ONLY } from '../harness/suite.js';
import { installIn, packTarball } from './install.js';
import { resultsOf } from './playwright-results.js';
import { run, scratchFolder, succeed, userEnv } from './shell.js';

const PROJECT = 'tests/kit/playwright-project';
/** The version in our lock file sends an ordinary Firefox a command that it does not know yet. */
const FOR_ORDINARY_FIREFOX = '@playwright/test@1.60.0';

const scratch = scratchFolder();

async function runProjects(cwd, ...projects) {
  const args = ['--no', '--', 'playwright', 'test', '--workers=1', '--reporter=json', '--project', ...projects];
  const { stdout } = await run('npx', args, {
    cwd,
    env: { ...userEnv(scratch), OUTPUT_DIR: join(scratch, projects[0]) },
  });
  return resultsOf(stdout).map((result) => ({ ...result, title: `${result.projectName}: ${result.title}` }));
}

describe('Playwright Test', FULL_ONLY, () => {
  let results;
  const resultOf = (pattern) => results.find(({ title }) => pattern.test(title));
  const pathsOf = ({ attachments }, wanted) =>
    attachments.filter(({ name }) => name === wanted).map(({ path }) => path);

  beforeAll(async () => {
    const cwd = await installIn(join(scratch, 'project'), await packTarball(scratch), [FOR_ORDINARY_FIREFOX]);
    cpSync(PROJECT, cwd, { recursive: true });
    results = [...(await runProjects(PROJECT, 'chromium', 'webkit')), ...(await runProjects(cwd, 'firefox'))];
  }, 300_000);

  test('other browsers run the tests that need no driver, and skip the rest with the reason', () => {
    const outcomeOf = ({ status, annotations, error }) => [status, annotations[0]?.description ?? error?.message];
    const passed = ['passed', undefined];
    const skipped = ['skipped', expect.stringContaining('Playwright can drive FedCM only in Chromium')];
    expect(Object.fromEntries(results.map((result) => [result.title, outcomeOf(result)]))).toEqual({
      'chromium: shows a page': passed,
      'chromium: has the driver through a fixture': passed,
      'chromium: signs in through the window of a provider that stands in': passed,
      "chromium: replaces a provider of Chromium's own FedCM": ['failed', expect.stringContaining('cannot replace')],
      'chromium: fails in Chromium with a dialog open': ['failed', expect.stringContaining('no account with the id')],
      'firefox: shows a page': passed,
      'firefox: has the driver through a fixture': skipped,
      'firefox: signs in through the window of a provider that stands in': skipped,
      'webkit: signs in through the window of a provider that stands in': skipped,
    });
  });

  test("the driver's commands are named steps, and an error points at the test's line", async () => {
    const failed = resultOf(/fails in Chromium/);
    const titles = ['fedcm.waitForDialog({"type":"AccountChooser"})', 'fedcm.selectAccount("zoe")'];
    expect(failed.steps.map(({ title }) => title)).toEqual(titles);
    expect(failed.error.location.file).toMatch(/reports\.spec\.js$/);
    await succeed('python3', ['-m', 'zipfile', '-e', pathsOf(failed, 'trace')[0], join(scratch, 'trace')]);
    const trace = readFileSync(join(scratch, 'trace/test.trace'), 'utf8');
    for (const title of titles) expect(trace).toContain(JSON.stringify(title));
  });

  test("a failed test's screenshots are the site and then the dialog, and its page snapshot is the site", () => {
    const failed = resultOf(/fails in Chromium/);
    const isRed = (path) => PNG.sync.read(readFileSync(path)).data.subarray(0, 3).toString('hex') === 'ff0000';
    expect(pathsOf(failed, 'screenshot').map(isRed)).toEqual([true, false]);
    expect(readFileSync(pathsOf(failed, 'error-context')[0], 'utf8')).toContain('heading "FedCM demo"');
  });
});
