// Records what Chromium's own FedCM does in each parity scenario. Further arguments go to vitest.
import { npm, runSteps, vitest } from './steps.js';

const FILES = ['tests/parity', 'tests/proposals/beside-chromium.test.js'];

runSteps(
  [
    npm('build'),
    ['node', 'scripts/browsers.js'],
    vitest(...FILES, ...process.argv.slice(2)),
    [
      'node',
      'node_modules/@biomejs/biome/bin/biome',
      'format',
      '--write',
      'tests/parity/records',
      'tests/proposals/records',
    ],
  ],
  { RECORD: '1' },
);
