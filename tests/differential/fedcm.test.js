// Generated calls and files, on Chromium's own FedCM and on ours. CASES and SEED make a longer or another run.
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { BROWSERS } from '../harness/launch.js';
import { nativeDriver } from '../harness/native-driver.js';
import { test } from '../harness/pool.js';
import { fullOnlyIf } from '../harness/suite.js';
import { sampleCalls, sampleFiles } from './cases.js';
import { runCase } from './run-case.js';

const SEED = Number(process.env.SEED ?? 1);
const BATCH = 50;
const BATCHES = Math.ceil(Number(process.env.CASES ?? BATCH) / BATCH);
/** Each is a seed and a number of cases. `npm test` runs the small first one, for calls only. */
const RUNS = [[SEED - 1, 10], ...Array.from({ length: BATCHES }, (_, index) => [SEED + index, BATCH])];

async function openWay(pool, name, count) {
  const owner = await (name === 'native' ? pool.native() : pool.session(name));
  const session = name === 'native' ? undefined : owner;
  const { rp } = pool.server.newWorld();
  const page = await owner.browser.newPage();
  await page.goto(rp);
  // Behind another tab, a prompt gets no window until it is opened.
  await session?.hideTab({ page });
  // Each case sets cookies, of which a browser holds only so many.
  owner.tests += count / 3;
  return { name, rp, page, session, driver: session?.fedcm ?? (await nativeDriver(page)) };
}

/** Each script engine has its own words for what it throws by itself, and Firefox for the types that are its own. */
function comparable({ outcome, ...rest }, name, { options = '' }) {
  const isEngines = /BigInt|primitive/.test(outcome.message);
  const isBrowsers = name === 'firefox' && /(publicKey|otp|digital): (?!undefined)/.test(options);
  if (isBrowsers) return { ...rest, outcome: 'token' in outcome };
  return { ...rest, outcome: isEngines ? outcome.name : outcome };
}

for (const [kind, sample] of Object.entries({ calls: sampleCalls, files: sampleFiles })) {
  for (const [seed, count] of RUNS) {
    test(
      `${count} generated ${kind} end as in Chromium (seed ${seed})`,
      fullOnlyIf(count === BATCH || kind === 'files'),
      async ({ pool }) => {
        const ways = await Promise.all(['native', ...BROWSERS].map((name) => openWay(pool, name, count)));
        const differences = [];
        let dialogs = 0;
        try {
          for (const one of sample(seed, count)) {
            const [native, ...ours] = await Promise.all(ways.map((way) => runCase(way, pool.server, one)));
            dialogs += native.dialogs.length;
            for (const [index, name] of BROWSERS.entries()) {
              const [expected, got] = [native, ours[index]].map((seen) => comparable(seen, name, one));
              if (!isDeepStrictEqual(got, expected)) differences.push(JSON.stringify({ name, one, expected, got }));
            }
          }
        } finally {
          for (const { page, session } of ways) await page.close().then(() => session?.reset());
        }
        expect(differences.length, differences.map((line) => `\n${line}`).join('')).toBe(0);
        expect(dialogs).toBeGreaterThan(0);
      },
    );
  }
}
