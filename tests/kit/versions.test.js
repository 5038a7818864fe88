// The manual's examples with the oldest tools that package.json allows, and with the newest.
import { readFileSync } from 'node:fs';
import { beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { findNewer } from '../../scripts/newer-programs.js';
import { FULL_ONLY } from '../harness/suite.js';
import NEWEST from './newest-tools.json';
import { scratchFolder, succeed } from './shell.js';
import { needNewer, testEveryTool, UserProject } from './user-project.js';

vi.setConfig({ testTimeout: 300_000, hookTimeout: 300_000 });

const scratch = scratchFolder();
const { peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const OLDEST = Object.fromEntries(
  Object.entries(peerDependencies).map(([name, range]) => [name, range.replace('>=', '')]),
);
const TYPES = ['@types/selenium-webdriver', '@types/node'];
const specsOf = (versions, names) => names.map((name) => `${name}@${versions[name]}`);

test('the guide states the versions that are run here', () => {
  const rows = [...readFileSync('docs/automation.md', 'utf8').matchAll(/^\| `(.+)` \| (.+) \| ([\d.]+) \|$/gm)];
  const tools = [...Object.keys(OLDEST), 'webdriverio', 'vitest'];
  expect(rows.map((row) => row.slice(1))).toEqual(
    tools.map((name) => [name, OLDEST[name] ?? 'Not known', NEWEST[name]]),
  );
  // A shorter range would install a later patch.
  for (const version of Object.values(OLDEST)) expect(version).toMatch(/^\d+\.\d+\.\d+$/);
});

describe('the oldest tools', FULL_ONLY, () => {
  const project = new UserProject(scratch, 'oldest');
  beforeAll(() => project.install([...specsOf(OLDEST, Object.keys(OLDEST)), ...TYPES]));
  testEveryTool(project);
});

describe('the newest tools', FULL_ONLY, () => {
  const project = new UserProject(scratch, 'newest', ['node', 'firefox']);
  beforeAll(() => project.install(specsOf(NEWEST, [...Object.keys(OLDEST), ...TYPES])));
  // The newest Puppeteer and Selenium do not support Node 20.
  beforeEach((context) => {
    if (!context.task.name.includes('compiles')) needNewer(context, 'node');
  });

  test('run on the current Node', async () => {
    expect(await project.node(['--version'])).toBe(await succeed(findNewer('node'), ['--version']));
  });
  testEveryTool(project);
});
