import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { extensionPath } from 'fedcm-mediator/automation';
import { BROWSERS } from '../harness/launch.js';
import { html } from '../harness/world.js';
import { untilQuiet, watchUsage } from './machine.js';
import { interleave, ratioCell } from './measure.js';
import { withWays } from './ways.js';

/** No script at all: what the browser charges for our permissions. */
function emptyExtension() {
  const { permissions, host_permissions } = JSON.parse(readFileSync(join(extensionPath(), 'manifest.json')));
  return { manifest_version: 3, name: 'Empty', version: '1', permissions, host_permissions };
}

let visits = 0;

/** The time until the `load` event, and the CPU time of all the browser's processes until it has come to rest. */
async function timeLoad(way, world, { cold = false } = {}) {
  const visit = ++visits;
  const images = Array.from({ length: 200 }, (_, index) => `<img width="8" src="/${visit}-${index}.png">`);
  const frames = Array.from({ length: 5 }, (_, index) => `<iframe src="/frame?${visit}-${index}"></iframe>`);
  world.serve(`${world.rp}/page`, html([...images, ...frames].join('')));
  await way.page.goto(`${world.rp}/between`);
  if (cold) await way.background.sleep();
  await untilQuiet();
  const usage = watchUsage(way.browser);
  await way.page.evaluate(`setTimeout(() => { location = '/page?${visit}'; })`);
  await untilQuiet();
  const { cpu } = usage();
  await way.page.waitForFunction("location.pathname === '/page' && document.readyState === 'complete'");
  return { cpu, load: await way.page.evaluate("performance.getEntriesByType('navigation')[0].loadEventStart") };
}

/** Two browsers differ by a few percent for as long as they run, so the rounds are spread over several starts. */
const STARTS = 3;

async function sampleLoads(server, name, folder, rounds) {
  const world = server.newWorld();
  const bare = [name, { extension: false }];
  return withWays(server, [[name], bare, bare], async (ours, baseline, second) => {
    // Like its users, the extension knows some providers.
    for (const way of [ours, baseline, second]) await way.visit(5);
    if (name === 'chromium') for (const { browser } of [baseline, second]) await browser.installExtension(folder);
    return interleave(rounds, {
      baseline: () => timeLoad(baseline, world),
      awake: () => timeLoad(ours, world),
      second: () => timeLoad(second, world),
      asleep: () => timeLoad(ours, world, { cold: true }),
    });
  });
}

export async function load({ server, rounds, note }) {
  const folder = mkdtempSync(join(tmpdir(), 'fedcm-empty-'));
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(emptyExtension()));
  for (const name of BROWSERS) {
    const starts = [];
    while (starts.length < STARTS) starts.push(await sampleLoads(server, name, folder, rounds));
    const all = (variant, measure) => starts.flatMap((times) => times[variant][measure]);
    const cell = (variant, measure) => ratioCell(all(variant, measure), all('baseline', measure));
    note('Page load, CPU', name, cell('awake', 'cpu'));
    note('Page load, CPU, background asleep', name, cell('asleep', 'cpu'));
    note('Page load, CPU, of a second baseline as a control', name, cell('second', 'cpu'));
    note('Page load, time', name, cell('awake', 'load'));
  }
  rmSync(folder, { recursive: true });
}
