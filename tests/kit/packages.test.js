import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { extensionPath } from 'fedcm-mediator/automation';
import { expect, test, vi } from 'vitest';
import { findNewer } from '../../scripts/newer-programs.js';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY } from '../harness/suite.js';
import { copyOfSource, examples, installIn, uses } from './install.js';
import { run, scratchFolder, succeed, userEnv } from './shell.js';
import { needNewer } from './user-project.js';

vi.setConfig({ testTimeout: 300_000 });

const scratch = scratchFolder();
const env = userEnv(scratch);

test('a git+file: URL installs a working command line and driver', FULL_ONLY, async () => {
  const source = await copyOfSource(scratch);
  const cwd = await installIn(join(scratch, 'from-git'), `git+file://${source}`, ['puppeteer-core']);
  writeFileSync(join(cwd, 'example.js'), examples('js').find(uses('puppeteer-core')));
  for (const browser of BROWSERS)
    expect(await succeed('node', ['example.js', browser], { cwd, env })).toMatch(/^Signed in as Alice Example/);
});

test('web-ext lint finds no error, and only the warnings that the review notes explain', FULL_ONLY, async () => {
  const args = ['lint', '--source-dir', extensionPath('firefox'), '--output', 'json', '--no-config-discovery'];
  const { errors, warnings } = JSON.parse(
    await succeed(resolve('node_modules/.bin/web-ext'), args, { env: { ...env, NO_UPDATE_NOTIFIER: '1' } }),
  );
  expect(errors).toEqual([]);
  const found = warnings.map(({ code, file }) => [code, file.replace(/^chunks\/.*/, 'React DOM')]);
  const rows = readFileSync('store/review-notes.md', 'utf8').matchAll(/^\| `([A-Z_]+)`(.*?) \| `?(.*?)`? \|/gm);
  const explained = [...rows].flatMap(([, code, detail, file]) =>
    Array(detail.includes('twice') ? 2 : 1).fill([code, file]),
  );
  expect(found.sort()).toEqual(explained.sort());
});

test('actionlint finds nothing in our workflows', FULL_ONLY, async (context) => {
  needNewer(context, 'actionlint');
  expect(await run(findNewer('actionlint'), ['-verbose'])).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('Found 0 errors in 3 files'),
  });
});
