// Runs the checks in order, and stops at the first that fails. Further arguments go to vitest.
import { spawnSync } from 'node:child_process';

const SUITES = {
  all: {
    plan: 'every test, in Chromium and Firefox. 25 to 32 minutes on two cores; "npm run test:quick" takes under 2',
    files: [],
  },
  quick: {
    plan: 'the unit tests and one sign-in in each browser. About half a minute on two cores; "npm test" runs everything',
    files: ['tests/unit', 'tests/browser/sign-in.test.js'],
  },
};

const [suite, ...rest] = process.argv.slice(2);
const { plan, files } = SUITES[suite];
console.log(`Running the build, the linter, the type checker, and then ${plan}.`);

for (const [command, ...args] of [
  ['npm', 'run', '--silent', 'build'],
  ['node', 'scripts/browsers.js'],
  ['npm', 'run', '--silent', 'lint'],
  ['npm', 'run', '--silent', 'typecheck'],
  ['node', 'node_modules/vitest/vitest.mjs', 'run', ...files, ...rest],
]) {
  const { status } = spawnSync(command, args, {
    stdio: 'inherit',
    shell: command === 'npm' && process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}
