// What a QA engineer does with the packed tarball, in a project of their own.
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { startProvider } from '../checker/provider.js';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY, fullOnlyIf } from '../harness/suite.js';
import { examples, installIn, packTarball, uses } from './install.js';
import { run, scratchFolder, succeed, userEnv } from './shell.js';

vi.setConfig({ testTimeout: 300_000, hookTimeout: 300_000 });

const scratch = scratchFolder();
const env = userEnv(scratch);
const cwd = join(scratch, 'project');
const SIGNED_IN = /^Signed in as \w+ Example/;
const isSpec = uses('fedcm-mediator/playwright');
const fileOf = (code) => `example${examples('js').indexOf(code) + 1}${isSpec(code) ? '.spec' : ''}.js`;
const exampleWith = (library) => fileOf(examples('js').find(uses(library)));
const node = (args, change) => succeed('node', args, { cwd, env: { ...env, ...change } });

/** A stand-in for a browser that this machine lacks. */
function standIn(name, script) {
  const path = join(scratch, name);
  writeFileSync(path, `#!/bin/sh\n${script}\n`);
  chmodSync(path, 0o755);
  return path;
}

beforeAll(async () => {
  const tools = ['puppeteer-core', 'playwright-core', '@playwright/test', 'selenium-webdriver'];
  await installIn(cwd, await packTarball(scratch), [...tools, '@types/selenium-webdriver', '@types/node']);
  cpSync('tests/kit/project', cwd, { recursive: true });
  for (const code of examples('js')) writeFileSync(join(cwd, fileOf(code)), code);
});

for (const [library, ways] of Object.entries({
  'puppeteer-core': [...BROWSERS, 'native'],
  'playwright-core': ['chromium', 'native'],
  'selenium-webdriver': ['chromium', 'native'],
})) {
  for (const way of ways) {
    test(
      `the example for ${library} signs in, in ${way}`,
      fullOnlyIf(way !== 'chromium' || library !== 'puppeteer-core'),
      async () => {
        expect(await node([exampleWith(library), way])).toMatch(SIGNED_IN);
      },
    );
  }
}

test('the manual leads with the Playwright fixture, and has no example that is not run here', () => {
  expect(examples('js').map(isSpec)).toEqual([true, false, false, false, true]);
  expect(examples('python')).toHaveLength(1);
});

test('the Playwright fixtures work with no config, and explain a failure before the time-out', FULL_ONLY, async () => {
  const args = ['--no', '--', 'playwright', 'test', '--workers=2', '--reporter=json'];
  const { stdout, stderr } = await run('npx', args, { cwd, env });
  const specsOf = ({ specs = [], suites = [] }) => [...specs, ...suites.flatMap(specsOf)];
  const results = specsOf(JSON.parse(stdout)).map(({ title, tests }) => ({ title, ...tests[0].results[0] }));
  const failed = results.filter(({ status }) => status !== 'passed');
  expect(
    failed.map(({ title, error }) => `${title}: ${error?.message}`),
    stderr,
  ).toEqual([expect.stringMatching(/^MUST FAIL.*No FedCM dialog opened.*\[idp-logged-out\]/)]);
  expect(results).toHaveLength(8);
  expect(new Set(results.map(({ parallelIndex }) => parallelIndex)).size).toBe(2);
  const [{ status, attachments }] = failed;
  expect(status).toBe('failed');
  const log = JSON.parse(readFileSync(attachments.find(({ name }) => name === 'fedcm-log').path, 'utf8'));
  expect(log.map(({ failure }) => failure?.code)).toContain('idp-logged-out');
  expect(attachments.map(({ name }) => name)).toContain('fedcm-failure');
});

test.for([...BROWSERS, 'native'])("the driver's answers and errors, in %s", FULL_ONLY, async (way) => {
  expect(await node(['driver.js', way])).toBe('Done\n');
});

test('the Python example signs in', FULL_ONLY, async () => {
  writeFileSync(join(cwd, 'example.py'), examples('python')[0]);
  writeFileSync(join(cwd, 'idp.json'), examples('json')[0]);
  expect(await succeed(process.env.PYTHON ?? '/usr/bin/python3', ['example.py'], { cwd, env })).toMatch(SIGNED_IN);
});

test('the shell examples run', async () => {
  const { idp, cookie, request, close } = await startProvider();
  onTestFinished(close);
  const printed = await succeed('sh', ['-ec', examples('sh').join('\n')], {
    cwd,
    env: { ...env, CONFIG_URL: idp.configURL, RP_ORIGIN: request.rpOrigin, COOKIE: cookie },
  });
  expect(printed).toMatch(/^Usage:.*project.*firefox-mv3\n.*"ok": true,\s+"findings": \[\]/s);
});

test('every example compiles under --strict, against the real types of each tool', async () => {
  const wrong =
    "import type { FedCmDriver } from 'fedcm-mediator/automation';\ndeclare const fedcm: FedCmDriver;\n// @ts-expect-error\nfedcm.selectAccount(true);";
  const sources = [...examples('js'), readFileSync('tests/kit/project/own-launch.js', 'utf8'), wrong];
  mkdirSync(join(cwd, 'typed'));
  const files = sources.map((_, index) => `typed/${index}.ts`);
  for (const [index, file] of files.entries()) writeFileSync(join(cwd, file), sources[index]);
  const options = [
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    '--types',
    'node',
  ];
  expect(await succeed(resolve('node_modules/.bin/tsc'), [...options, ...files], { cwd })).toBe('');
});

test("the package's docs have no dead link", () => {
  const root = join(cwd, 'node_modules/fedcm-mediator');
  const pages = ['README.md', 'CONTRIBUTING.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
  const read = (path) => readFileSync(path, 'utf8');
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...read(join(root, page)).matchAll(/(?:\]\(|src=")(?!https?:)([\w./-]*)(?:#([\w-]+))?[)"]/g)].map((link) => [
        page,
        ...link.slice(1),
      ]),
    );
  const dead = links.filter(([page, file, anchor]) => {
    const path = file ? join(root, dirname(page), file) : join(root, page);
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect([links.length > 40, dead]).toEqual([true, []]);
});

test(
  'a browser that ignores --load-extension, as Google Chrome does, works or is named as the cause',
  FULL_ONLY,
  async () => {
    expect(await node(['own-launch.js'])).toBe('[]\n[]\n');
    const CHROMIUM_PATH = standIn(
      'branded',
      `for a; do shift; case "$a" in --load-extension=*|--disable-extensions-except=*) ;; *) set -- "$@" "$a";; esac; done\nexec '${env.CHROMIUM_PATH}' "$@"`,
    );
    expect(await node([exampleWith('playwright-core')], { CHROMIUM_PATH })).toMatch(SIGNED_IN);
    expect(await node(['own-launch.js'], { CHROMIUM_PATH })).toMatch(
      /not loaded in this browser.*launchPlaywright\(\).*\n\[\]\n$/,
    );
  },
);

test.for(BROWSERS)('a snap of %s gets its profile and the extension in its own folder', FULL_ONLY, async (browser) => {
  const HOME = join(scratch, `home-${browser}`);
  const common = join(HOME, `snap/${browser}/common`);
  const variable = `${browser.toUpperCase()}_PATH`;
  const script = `# Stands in for /snap/bin/${browser}
case "$*" in *'${common}'/*/profile*) ls '${common}'/*/*-mv3/manifest.json > '${HOME}/seen' || exit 1;; *) exit 1;; esac
exec '${env[variable]}' "$@"`;
  expect(
    await node([exampleWith('puppeteer-core'), browser], { HOME, [variable]: standIn(`snap-${browser}`, script) }),
  ).toMatch(SIGNED_IN);
  expect([existsSync(join(HOME, 'seen')), readdirSync(common)]).toEqual([true, []]);
});
