// What the extension costs a page that does not use FedCM.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { extensionPath } from 'fedcm-mediator/automation';
import { BROWSERS, fromFolder } from '../harness/launch.js';
import { html } from '../harness/world.js';
import { untilQuiet, watchUsage } from './machine.js';
import { interleave, ratioCell } from './measure.js';
import { withWays } from './ways.js';

const repeat = (length, item) => Array.from({ length }, (_, index) => item(index)).join('');
const frames = (count, visit) => repeat(count, (index) => `<iframe src="/frame?${visit}-${index}"></iframe>`);

/** Each page's markup. A page is done once it has loaded, and its `work` has settled. */
const PAGES = {
  '200 images': (visit) => repeat(200, (index) => `<img width="8" src="/${visit}-${index}.png">`) + frames(5, visit),
  '100 fetches': (visit) =>
    `<script>work = Promise.all([${repeat(100, (index) => `fetch('/data?${visit}-${index}').then((r) => r.text()),`)}])</script>`,
  '40 frames': (visit) => frames(40, visit),
  '100 blank frames': () =>
    "<body><script>for (let i = 0; i < 100; i++) document.body.append(document.createElement('iframe'))</script>",
};
const NOTE_TIME = '<script>var work, took; onload = async () => { await work; took = performance.now() }</script>';

/** Copies the build, and gives the site `origin` an empty script in the place of each of ours. */
function copyWithEmptyScripts(name, origin) {
  const folder = mkdtempSync(join(tmpdir(), 'fedcm-bench-'));
  cpSync(extensionPath(name), folder, { recursive: true });
  const manifest = JSON.parse(readFileSync(join(folder, 'manifest.json')));
  manifest.content_scripts = manifest.content_scripts.flatMap((script) => [
    { ...script, exclude_matches: [`${origin}/*`] },
    { ...script, matches: [`${origin}/*`], js: ['empty.js'] },
  ]);
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
  writeFileSync(join(folder, 'empty.js'), ';');
  return folder;
}

let visits = 0;

/** The time until the page is done, and the CPU time of all the browser's processes until it has come to rest. */
async function timeLoad(way, world, page, { cold = false, origin = world.rp } = {}) {
  const visit = ++visits;
  world.serve(`${origin}/page`, html(NOTE_TIME + PAGES[page](visit)));
  await way.page.goto(`${origin}/between`);
  if (cold) await way.background.sleep();
  await untilQuiet();
  const usage = watchUsage(way.browser);
  await way.page.evaluate(`setTimeout(() => { location = '/page?${visit}'; })`);
  await untilQuiet();
  const { cpu } = usage();
  await way.page.waitForFunction('window.took');
  const [time, hasOurApi] = await way.page.evaluate('[took, !/^function get/.test(navigator.credentials.get)]');
  if (hasOurApi !== (way.extension && origin === world.rp)) throw new Error(`${origin} ran the wrong scripts.`);
  return { cpu, time };
}

/** Two browsers differ by a few percent for as long as they run, so the rounds are spread over several starts. */
const STARTS = 3;

async function sampleLoads(server, name, rounds) {
  const world = server.newWorld();
  const origin = world.origin('empty');
  const folder = copyWithEmptyScripts(name, origin);
  const bare = [name, { extension: false }];
  return withWays(server, [[name, fromFolder(folder)], bare, bare], async (ours, none, second) => {
    // Like its users, the extension knows some providers.
    for (const way of [ours, none, second]) await way.visit(5);
    const times = {};
    for (const page of Object.keys(PAGES)) {
      const time = (way, options) => () => timeLoad(way, world, page, options);
      const variants = {
        none: time(none),
        ours: time(ours),
        ...(page.endsWith('images') && { control: time(second), asleep: time(ours, { cold: true }) }),
        ...(page.endsWith('frames') && { empty: time(ours, { origin }) }),
      };
      times[page] = await interleave(rounds, variants, 1);
    }
    return times;
  }).finally(() => rmSync(folder, { recursive: true }));
}

export async function load({ server, rounds, note }) {
  for (const name of BROWSERS) {
    const starts = [];
    while (starts.length < STARTS) starts.push(await sampleLoads(server, name, Math.ceil((2 * rounds) / STARTS)));
    for (const page of Object.keys(PAGES)) {
      const all = (variant, measure) => starts.flatMap((times) => times[page][variant][measure]);
      const row = (label, variant, measure, baseline = 'none') =>
        variant in starts[0][page] &&
        baseline in starts[0][page] &&
        note(`${page}, ${label}`, name, ratioCell(all(variant, measure), all(baseline, measure)));
      row('time', 'ours', 'time');
      row('time against empty scripts', 'ours', 'time', 'empty');
      row('CPU', 'ours', 'cpu');
      row('CPU, background asleep', 'asleep', 'cpu');
      row('CPU, of a second baseline as a control', 'control', 'cpu');
    }
  }
}
