import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { extensionPath } from 'fedcm-mediator/automation';
import { beforeAll, expect, test, vi } from 'vitest';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY } from '../harness/suite.js';
import { copyOfSource, examples, installIn, uses, version } from './install.js';
import { scratchFolder, succeed, userEnv } from './shell.js';

vi.setConfig({ testTimeout: 300_000, hookTimeout: 300_000 });

const scratch = scratchFolder();
const env = userEnv(scratch);
let source;
beforeAll(async () => {
  source = await copyOfSource(scratch);
});

test('a git+file: URL installs a working command line and driver', FULL_ONLY, async () => {
  const cwd = await installIn(join(scratch, 'from-git'), `git+file://${source}`, ['puppeteer-core']);
  writeFileSync(join(cwd, 'example.js'), examples('js').find(uses('puppeteer-core')));
  for (const browser of BROWSERS)
    expect(await succeed('node', ['example.js', browser], { cwd, env })).toMatch(/^Signed in as Alice Example/);
});

const hashes = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [relative(folder, path), createHash('sha256').update(readFileSync(path)).digest('hex')]),
  );

test('the sources zip rebuilds to the files of the store zips, which are the tested ones', FULL_ONLY, async () => {
  await succeed('npm', ['run', 'zip'], { cwd: source });
  const unzip = async (kind) => {
    const folder = join(scratch, `${kind}-zip`);
    await succeed('python3', [
      '-m',
      'zipfile',
      '-e',
      join(source, `.output/fedcm-mediator-${version}-${kind}.zip`),
      folder,
    ]);
    return folder;
  };
  const sources = await unzip('sources');
  // With no node_modules, as on a reviewer's machine and in a fresh clone.
  await succeed('npm', ['run', 'build'], { cwd: sources, env: { ...env, npm_config_prefer_offline: 'true' } });
  for (const [kind, browser] of [
    ['chrome', 'chromium'],
    ['firefox', 'firefox'],
  ]) {
    const rebuilt = hashes(join(sources, `.output/${kind}-mv3`));
    expect(hashes(await unzip(kind))).toEqual(rebuilt);
    expect(hashes(extensionPath(browser))).toEqual(rebuilt);
  }
});

test('web-ext lint finds no error, and only the warnings that CONTRIBUTING.md explains', FULL_ONLY, async () => {
  const args = ['lint', '--source-dir', extensionPath('firefox'), '--output', 'json', '--no-config-discovery'];
  const { errors, warnings } = JSON.parse(
    await succeed(resolve('node_modules/.bin/web-ext'), args, { env: { ...env, NO_UPDATE_NOTIFIER: '1' } }),
  );
  expect(errors).toEqual([]);
  for (const { code } of warnings) expect(readFileSync('CONTRIBUTING.md', 'utf8')).toContain(`\`${code}\``);
});
