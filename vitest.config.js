import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { LongestFirst } from './tests/harness/longest-first.js';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.js'],
    setupFiles: ['tests/harness/setup.js'],
    globalSetup: ['tests/harness/all-codes-reached.js', 'tests/kit/run-folder.js'],
    // The test provider keeps its keys here, and not in the user's cache folder.
    env: { FEDCM_KEYS_DIR: resolve('.cache/test-keys') },
    tags: [{ name: 'full', description: 'Only "npm run test:full" runs it.' }],
    maxWorkers: 2,
    // Files share a worker, and so its browsers.
    isolate: false,
    sequence: { sequencer: LongestFirst },
    testTimeout: 180_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000, interval: 40 } },
    reporters: process.env.CI ? ['dot'] : ['default'],
    // The tests drive the built kit as its users do.
    server: { deps: { external: [/\/dist\/kit\//] } },
  },
});
