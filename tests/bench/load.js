import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BROWSERS } from '../harness/launch.js';
import { html } from '../harness/world.js';
import { interleave, printRatio } from './measure.js';
import { withWays } from './ways.js';

/** No script at all: what the browser charges for the permission to read headers. */
const EMPTY_EXTENSION = {
  manifest_version: 3,
  name: 'Empty',
  version: '1',
  permissions: ['webRequest'],
  host_permissions: ['*://*/*'],
};

let visits = 0;

async function timeLoad(way, world, { cold = false } = {}) {
  const visit = ++visits;
  const images = Array.from({ length: 200 }, (_, index) => `<img width="8" src="/${visit}-${index}.png">`);
  const frames = Array.from({ length: 5 }, (_, index) => `<iframe src="/frame?${visit}-${index}"></iframe>`);
  world.serve(`${world.rp}/page`, html([...images, ...frames].join('')));
  await way.page.goto(`${world.rp}/between`);
  await sleep(300);
  if (cold) await way.background.sleep();
  await way.page.evaluate(`setTimeout(() => { location = '/page?${visit}'; })`);
  // Looking any earlier would take the processor from what is being timed.
  await sleep(1200);
  await way.page.waitForFunction("location.pathname === '/page' && document.readyState === 'complete'");
  return { load: await way.page.evaluate("performance.getEntriesByType('navigation')[0].loadEventStart") };
}

export async function load(server, rounds) {
  const world = server.newWorld();
  const folder = mkdtempSync(join(tmpdir(), 'fedcm-empty-'));
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(EMPTY_EXTENSION));
  for (const name of BROWSERS) {
    const bare = [name, { extension: false }];
    const isChromium = name === 'chromium';
    await withWays(server, [[name], bare, isChromium ? bare : [name]], async (ours, plain, third) => {
      // Like its users, the extension knows some providers.
      await ours.visit(5);
      if (isChromium) await third.browser.installExtension(folder);
      else await third.visit(5).then(() => third.timeChooser());
      // Loads vary more than sign-ins do.
      const times = await interleave(2 * rounds - 1, {
        plain: () => timeLoad(plain, world),
        awake: () => timeLoad(ours, world),
        asleep: () => timeLoad(ours, world, { cold: true }),
        third: () => timeLoad(third, world),
      });
      const print = (label, variant, target) =>
        printRatio(`${label}, against no extension`, times[variant].load, times.plain.load, target);
      print(`Load of 200 images and 5 frames, ${name}`, 'awake', 1.1);
      print(`The same load as it wakes the background, ${name}`, 'asleep');
      if (isChromium)
        print(`The same load with an empty extension that has the \`webRequest\` permission, ${name}`, 'third');
      else print(`The same load after a sign-in, ${name}`, 'third', 1.1);
    });
  }
  rmSync(folder, { recursive: true });
}
