// Runs the checks in order, and stops at the first that fails. Further arguments go to vitest.
import { describeNewer, findNewer, installNewer } from './newer-programs.js';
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
    plan: 'every test in every way. That takes up to an hour on two cores',
    args: [],
  },
};

const [suite, ...rest] = process.argv.slice(2);
const { plan, args } = SUITES[suite];
console.log(`Running the build, the linter, the type checker, and then ${plan}.`);

runSteps([npm('build'), ['node', 'scripts/browsers.js'], npm('lint'), npm('typecheck')]);
if (suite === 'full') {
  installNewer();
  // Last, where it is seen, whether the tests pass or not.
  process.on('exit', () => console.log(describeNewer()));
}
runSteps([vitest(...args, ...rest)]);

const isWholeRun = suite === 'full' && rest.length === 0 && !process.env.BROWSERS;
if (isWholeRun && findNewer('firefox')) {
  console.log('Running a sample of the parity scenarios in release Firefox.');
  // The scenarios that `npm test` runs in a browser although they run in Node: the ones most likely to depend on it.
  runSteps([vitest('tests/parity', '--tags-filter=!full', '--testNamePattern=node, firefox]')], {
    BROWSERS: 'firefox',
    FIREFOX_PATH: findNewer('firefox'),
  });
}
