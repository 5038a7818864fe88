// Runs the checks in order, and stops at the first that fails. Further arguments go to vitest.
import { npm, runSteps, vitest } from './steps.js';

const SUITES = {
  quick: {
    plan: 'the unit tests and one sign-in in each browser. That takes under a minute on two cores',
    args: ['tests/unit', 'tests/browser/sign-in.test.js'],
  },
  default: {
    plan: 'the tests, in under 10 minutes on two cores. Those counted as skipped are left to "npm run test:full"',
    args: ['--tags-filter=!full'],
  },
  full: {
    plan: 'every test in every way. That takes about 40 minutes on two cores',
    args: [],
  },
};

const [suite, ...rest] = process.argv.slice(2);
const { plan, args } = SUITES[suite];
console.log(`Running the build, the linter, the type checker, and then ${plan}.`);

runSteps([npm('build'), ['node', 'scripts/browsers.js'], npm('lint'), npm('typecheck'), vitest(...args, ...rest)]);
