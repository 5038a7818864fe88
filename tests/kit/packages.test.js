import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { extensionPath } from 'fedcm-mediator/automation';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { startProvider } from '../checker/provider.js';
import { BROWSERS } from '../harness/launch.js';
import { scratchFolder, succeed, userEnv } from './shell.js';

vi.setConfig({ testTimeout: 300_000, hookTimeout: 300_000 });

const scratch = scratchFolder();
const env = userEnv(scratch);
const { version, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const MANUAL = ['automation', 'providers'].map((page) => readFileSync(`docs/${page}.md`, 'utf8')).join('\n');
const examples = (language) =>
  [...MANUAL.matchAll(/^```(\w+)\n(.*?)^```/gms)].filter(([, name]) => name === language).map(([, , code]) => code);
const uses = (library) => (code) => code.includes(`from '${library}'`);

/** The working tree as a repository of its own, so that nothing here rebuilds what other tests are using. */
const source = join(scratch, 'source');

beforeAll(async () => {
  const files = (await succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])).split('\0');
  for (const file of files.filter((name) => name && existsSync(name))) cpSync(file, join(source, file));
  const git = (...args) =>
    succeed('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd: source });
  for (const args of [['init'], ['add', '--all'], ['commit', '--message=Copy']]) await git(...args);
  symlinkSync(resolve('node_modules'), join(source, 'node_modules'));
});

async function installInEmptyFolder(name, spec, libraries) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  await succeed(
    'npm',
    ['install', '--prefer-offline', spec, ...libraries.map((library) => `${library}@${devDependencies[library]}`)],
    { cwd },
  );
  expect(await succeed('npx', ['--no', '--', 'fedcm-mediator', '--version'], { cwd })).toBe(`${version}\n`);
  return cwd;
}

async function expectExampleToSignIn(cwd, code, browser) {
  writeFileSync(join(cwd, 'example.js'), code);
  expect(await succeed('node', ['example.js', browser], { cwd, env })).toMatch(/^Signed in as \w+ Example/);
}

describe('the npm tarball', () => {
  let cwd;
  beforeAll(async () => {
    const tarball = join(source, (await succeed('npm', ['pack', '--silent'], { cwd: source })).trim());
    cwd = await installInEmptyFolder('from-tarball', tarball, [
      'puppeteer-core',
      'playwright-core',
      'selenium-webdriver',
    ]);
  });

  const runs = examples('js').flatMap((code, index) =>
    (uses('puppeteer-core')(code) ? BROWSERS : ['chromium']).map((browser) => [index + 1, browser, code]),
  );
  test.for(runs)('example %i of docs/automation.md signs in, in %s', ([, browser, code]) =>
    expectExampleToSignIn(cwd, code, browser),
  );

  test('the examples cover each library, and the first has ten lines', () => {
    for (const library of ['puppeteer-core', 'playwright-core', 'selenium-webdriver'])
      expect(examples('js').some(uses(library))).toBe(true);
    expect(examples('js')[0].split('\n').filter(Boolean)).toHaveLength(10);
  });

  test('the shell examples run', async () => {
    const { idp, cookie, request, close } = await startProvider();
    onTestFinished(close);
    const printed = await succeed('sh', ['-ec', examples('sh').join('\n')], {
      cwd,
      env: { ...env, CONFIG_URL: idp.configURL, RP_ORIGIN: request.rpOrigin, COOKIE: cookie },
    });
    expect(printed).toMatch(/^Usage:.*from-tarball.*firefox-mv3\n.*"ok": true,\s+"findings": \[\]/s);
  });

  test('the driver is typed, and takes the real types of Puppeteer and Playwright', async () => {
    const wrong = "// @ts-expect-error\nawait fedcm.selectAccount('first');";
    for (const [index, code] of examples('js').slice(0, 2).entries()) {
      writeFileSync(
        join(cwd, `typed${index}.ts`),
        `${code.replace(/process\.argv\[2\] \?\? /, '').replace(')).evaluate', '))?.evaluate')}${wrong}`,
      );
    }
    const options = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2023'];
    expect(await succeed(resolve('node_modules/.bin/tsc'), [...options, 'typed0.ts', 'typed1.ts'], { cwd })).toBe('');
  });
});

test('a git+file: URL installs a working command line and driver', async () => {
  const cwd = await installInEmptyFolder('from-git', `git+file://${source}`, ['puppeteer-core']);
  for (const browser of BROWSERS) await expectExampleToSignIn(cwd, examples('js')[0], browser);
});

const hashes = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [relative(folder, path), createHash('sha256').update(readFileSync(path)).digest('hex')]),
  );

test('the sources zip rebuilds to the files of the store zips, which are the tested ones', async () => {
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

test('web-ext lint finds no error, and only the warnings that CONTRIBUTING.md explains', async () => {
  const args = ['lint', '--source-dir', extensionPath('firefox'), '--output', 'json', '--no-config-discovery'];
  const { errors, warnings } = JSON.parse(
    await succeed(resolve('node_modules/.bin/web-ext'), args, { env: { ...env, NO_UPDATE_NOTIFIER: '1' } }),
  );
  expect(errors).toEqual([]);
  for (const { code } of warnings) expect(readFileSync('CONTRIBUTING.md', 'utf8')).toContain(`\`${code}\``);
});
