// Measures the built extension beside the same browser without it, and prints the table of docs/performance.md.
import { cpus, totalmem } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { BROWSERS } from '../harness/launch.js';
import { startServer } from '../harness/server.js';
import { html, manySites } from '../harness/world.js';
import { interleave, printDifference, printRatio, printRow } from './measure.js';
import { Way } from './ways.js';

const options = {
  rounds: { type: 'string', default: '11' },
  only: { type: 'string', default: 'signin,load,scale,memory' },
};
const { values } = parseArgs({ options });
const rounds = Number(values.rounds);
const server = await startServer();

async function withWays(list, run) {
  const ways = [];
  try {
    for (const [name, how] of list) ways.push(await Way.start(name, server, how));
    await run(...ways);
  } finally {
    for (const { browser } of ways) await browser.close();
  }
}

const signin = () =>
  withWays([['chromium', { extension: false }], ...BROWSERS.map((name) => [name])], async (native, ...ours) => {
    const silentTimes = {};
    const both = (key, way, how) => async () => {
      await way.visit();
      const time = await way.timeChooser(how);
      silentTimes[key] = [...(silentTimes[key] ?? []), await way.timeSilent(how)];
      return time;
    };
    const variants = { native: both('native', native) };
    for (const way of ours)
      Object.assign(variants, {
        [way.name]: both(way.name, way),
        [`${way.name} cold`]: both(`${way.name} cold`, way, { cold: true }),
      });
    const chooser = await interleave(rounds, variants);
    const silent = await interleave(
      rounds,
      Object.fromEntries(Object.entries(silentTimes).map(([key, times]) => [key, () => times.shift()])),
    );
    for (const [label, times, target] of [
      ['`get()` to a painted chooser', chooser, 0.8],
      ['Silent sign-in', silent, 0.75],
    ]) {
      for (const { name } of ours) {
        printRatio(
          `${label}, ${name}, against Chromium's own`,
          times[name],
          times.native,
          name === 'chromium' && target,
        );
        printDifference(`${label}, ${name}, asleep against awake`, times[`${name} cold`], times[name], 100);
      }
    }
  });

async function load() {
  const world = server.newWorld();
  let visits = 0;
  const timeLoad = (way) => async () => {
    const visit = ++visits;
    const images = Array.from({ length: 200 }, (_, index) => `<img width="8" src="/${visit}-${index}.png">`);
    const frames = Array.from({ length: 5 }, (_, index) => `<iframe src="/frame?${visit}-${index}"></iframe>`);
    world.serve(`${world.rp}/page`, html([...images, ...frames].join('')));
    await way.page.goto(`${world.rp}/between`);
    await sleep(300);
    await way.page.evaluate(`setTimeout(() => { location = '/page?${visit}'; })`);
    await sleep(1500);
    await way.page.waitForFunction("location.pathname === '/page' && document.readyState === 'complete'");
    return way.page.evaluate("performance.getEntriesByType('navigation')[0].loadEventStart");
  };
  for (const name of BROWSERS) {
    // Network events to the automation library would cost more than what is being measured.
    await withWays(
      [
        [name, { extension: false, networkEnabled: false }],
        [name, { networkEnabled: false }],
      ],
      async (plain, ours) => {
        const times = await interleave(2 * rounds - 1, { plain: timeLoad(plain), ours: timeLoad(ours) });
        printRatio(`Load of 200 images and 5 frames, ${name}, against no extension`, times.ours, times.plain, 1.1);
      },
    );
  }
}

async function scale() {
  for (const name of BROWSERS) {
    await withWays([[name], [name]], async (empty, full) => {
      const sites = manySites(10_000, 'https://idp.example');
      const backup = {
        ...JSON.parse(await full.command({ command: 'exportState' })),
        profiles: [{ profile: 'default', logins: [], sites }],
      };
      await full.command({ command: 'importState', text: JSON.stringify(backup) });
      const chooser = (way, providers) => () => way.visit(providers).then(() => way.timeChooser());
      const times = await interleave(rounds, {
        one: chooser(empty, 1),
        stored: chooser(full, 1),
        ten: chooser(empty, 10),
      });
      printRatio(`Chooser with 10,000 stored connections, ${name}, against none`, times.stored, times.one, 1.1);
      printRatio(`Chooser with 10 providers, ${name}, against one`, times.ten, times.one, 1.5);
    });
  }
}

const memory = () =>
  withWays([['chromium']], async (way) => {
    await way.visit(1, 0);
    await way.timeChooser();
    await way.fedcm.setSettings({ passivePrompts: 'badge' });
    const options = JSON.stringify({ identity: { providers: way.providers }, mediation: 'silent' });
    async function heapAfter(count) {
      for (let done = 0; done < count; done++)
        await way.page.evaluate(`navigator.credentials.get(${options}).then(() => {})`);
      await sleep(3500);
      const logged = await way.background.heapSize();
      await way.command({ command: 'clearLog' });
      return [logged, await way.background.heapSize()].map((bytes) => Math.round(bytes / 1024));
    }
    const [early, late] = [await heapAfter(100), await heapAfter(900)];
    for (const [index, label] of ['with the log', 'with the log cleared'].entries()) {
      printRow(
        `Background heap after 1,000 sign-ins, ${label}, chromium, against 100`,
        `${late[index]} kB`,
        `${early[index]} kB`,
        (late[index] / early[index]).toFixed(2),
        '',
      );
    }
  });

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB. Medians, with the quartiles in brackets.\n`,
);
printRow('Measure', 'Extension', 'Baseline', 'Result', 'Target');
printRow(...Array(5).fill('---'));
for (const name of values.only.split(',')) await { signin, load, scale, memory }[name]();
server.close();
