// Follows sections of the guide to the letter, each time in an empty project.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { FULL_ONLY } from '../harness/suite.js';
import { codeBlocks, packTarball } from './install.js';
import NEWEST from './newest-tools.json';
import { scratchFolder, succeed } from './shell.js';
import { envWithNewer, expectToCompile, needNewer } from './user-project.js';

vi.setConfig({ testTimeout: 300_000 });

const scratch = scratchFolder();
const SECTIONS = readFileSync('docs/automation.md', 'utf8').split(/^## /m);

/** Saves each file under the name in its first line, runs the commands, and resolves to what the last one printed. */
async function follow(...headings) {
  const blocks = headings.flatMap((heading) => codeBlocks(SECTIONS.find((text) => text.startsWith(`${heading}\n`))));
  const commands = blocks.filter(({ language }) => language === 'sh').map(({ code }) => code);
  const cwd = join(scratch, headings[0].replace(/\W/g, ''));
  const tarball = await packTarball(scratch);
  mkdirSync(cwd);
  cpSync(tarball, join(cwd, basename(tarball)));
  // npm keeps to a version that the project has already.
  const named = [...commands[0].split(/\s/), '@types/node'];
  const devDependencies = Object.fromEntries(Object.entries(NEWEST).filter(([name]) => named.includes(name)));
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ devDependencies }));

  mkdirSync(join(cwd, 'typed'));
  const typed = [];
  for (const { code } of blocks.filter(({ language }) => language !== 'sh')) {
    writeFileSync(join(cwd, /^\/\/ (\S+)\n/.exec(code)[1]), code);
    typed.push(`typed/${typed.length}.mts`);
    writeFileSync(join(cwd, typed.at(-1)), code);
  }
  const env = { ...envWithNewer(scratch, ['node']), NO_COLOR: '1', npm_config_prefer_offline: 'true' };
  let printed;
  for (const command of commands) printed = await succeed('sh', ['-ec', command], { cwd, env });
  await expectToCompile(cwd, typed);
  return printed;
}

test('the install command and the first test', FULL_ONLY, async () => {
  expect(await follow('Install', 'Playwright Test')).toMatch(/\b1 passed/);
});

test('the recipe for WebdriverIO', FULL_ONLY, async (context) => {
  needNewer(context, 'node');
  expect(await follow('WebdriverIO')).toMatch(/^Signed in as Alice Example/);
});

test("the recipe for Vitest's browser mode", FULL_ONLY, async (context) => {
  needNewer(context, 'node');
  expect(await follow("Vitest's browser mode")).toMatch(/Tests +1 passed \(1\)/);
});
