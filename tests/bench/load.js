import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { extensionPath } from 'fedcm-mediator/automation';
import { BROWSERS } from '../harness/launch.js';
import { html } from '../harness/world.js';
import { interleave, printRatio } from './measure.js';
import { withWays } from './ways.js';

/** No script at all: what the browser charges for our permissions. */
function emptyExtension() {
  const { permissions, host_permissions } = JSON.parse(readFileSync(join(extensionPath(), 'manifest.json')));
  return { manifest_version: 3, name: 'Empty', version: '1', permissions, host_permissions };
}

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
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(emptyExtension()));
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
      const print = (label, variant, baseline, target) =>
        printRatio(label, times[variant].load, times[baseline].load, target);
      print(`Page load, ${name}, against no extension`, 'awake', 'plain', !isChromium && 1.08);
      if (isChromium) print(`Page load, ${name}, against an empty extension`, 'awake', 'third', 1.03);
      else print(`Page load after a sign-in, ${name}, against no extension`, 'third', 'plain', 1.08);
      print(`Page load that wakes the background, ${name}, against awake`, 'asleep', 'awake', 1.06);
    });
  }
  rmSync(folder, { recursive: true });
}
