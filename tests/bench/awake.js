// What it costs in memory that the background stays awake after a navigation.
import { setTimeout as sleep } from 'node:timers/promises';
import { inFirefoxChrome } from '../harness/background.js';
import { BROWSERS } from '../harness/launch.js';
import { readMemory } from './machine.js';
import { interleave, median, medianInterval } from './measure.js';
import { withWays } from './ways.js';

/** For a process to end, and for freed memory to go back to the system. */
const SETTLE_MS = 2000;

/** Firefox keeps the extension's process, and frees a stopped background's memory only at a later collection. */
const COLLECT = `new Promise((done) => {
  Services.obs.notifyObservers(null, 'child-mmu-request');
  Cc['@mozilla.org/memory-reporter-manager;1'].getService(Ci.nsIMemoryReporterManager).minimizeMemoryUsage(done);
})`;

async function settledMemory({ name, browser }) {
  if (name === 'firefox') await inFirefoxChrome(browser, COLLECT);
  await sleep(SETTLE_MS);
  return readMemory(browser);
}

export async function awake({ server, rounds, note }) {
  for (const name of BROWSERS) {
    await withWays(server, [[name]], async (way) => {
      // The driver's page would keep the extension's process.
      await (await way.pageAt('/automation.html')).close();
      const { idp } = server.newWorld();
      const costAfter = (url) => async () => {
        await way.background.sleep();
        await way.page.goto(url);
        const before = await settledMemory(way);
        await way.background.sleep();
        return { cost: before - (await settledMemory(way)) };
      };
      const costs = await interleave(rounds, {
        'Memory of an awake background': costAfter(`${idp}/`),
        'Memory of an awake background, with `core.js` loaded': costAfter(`${idp}/session?next=/`),
      });
      for (const [label, { cost }] of Object.entries(costs)) {
        const [middle, low, high] = [median(cost), ...medianInterval(cost)].map((size) => size.toFixed(1));
        note(label, name, `**${middle} MB** (${low}–${high})`);
      }
    });
  }
}
