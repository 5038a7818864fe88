import { BROWSERS } from '../harness/launch.js';
import { manySites } from '../harness/world.js';
import { interleave, ratioCell } from './measure.js';
import { withWays } from './ways.js';

const BESIDE_NATIVE = [['chromium', { extension: false }], ...BROWSERS.map((name) => [name])];

/** A new user's sign-in, and then a silent one. */
const signInTwice = (way, how) => async () => {
  await way.visit();
  return { chooser: await way.timeChooser(how), silent: await way.timeSilent(how) };
};

/** Runs `sample(way, how)` in Chromium's own FedCM, and in each of ours with the background awake and asleep. */
async function awakeAndAsleep({ server, rounds, note }, sample, labels, settings = {}) {
  await withWays(server, BESIDE_NATIVE, async (native, ...ours) => {
    for (const way of ours) await way.fedcm.setSettings(settings);
    const variants = ours.flatMap((way) => [
      [way.name, sample(way)],
      [`${way.name} asleep`, sample(way, { cold: true })],
    ]);
    const times = await interleave(rounds, { native: sample(native), ...Object.fromEntries(variants) });
    for (const [measure, label] of Object.entries(labels)) {
      for (const { name } of ours) {
        note(label, name, ratioCell(times[name][measure], times.native[measure]));
        note(`${label}, background asleep`, name, ratioCell(times[`${name} asleep`][measure], times.native[measure]));
      }
    }
  });
}

export const signin = (run) =>
  awakeAndAsleep(run, signInTwice, { silent: 'Silent sign-in', chooser: '`get()` to chooser, under automation' });

export const button = (run) =>
  awakeAndAsleep(
    run,
    (way, how) => () => way.visit().then(async () => ({ chooser: await way.timeButton(how) })),
    { chooser: "Site's button to chooser" },
    { passivePrompts: 'notice' },
  );

export const notice = ({ server, rounds, note }) =>
  withWays(server, BESIDE_NATIVE, async (native, ...ours) => {
    for (const way of ours) await way.fedcm.setSettings({ passivePrompts: 'notice' });
    const variants = ours.map((way) => [way.name, () => way.visit().then(() => way.timeNotice())]);
    const times = await interleave(rounds, {
      native: () => native.visit().then(async () => ({ dialog: await native.timeChooser() })),
      ...Object.fromEntries(variants),
    });
    for (const { name } of ours) {
      note('`get()` to notice', name, ratioCell(times[name].notice, times.native.dialog));
      note('Click on the notice to chooser', name, ratioCell(times[name].chooser, times.native.dialog));
    }
  });

export async function scale({ server, rounds, note }) {
  for (const name of BROWSERS) {
    await withWays(server, [[name], [name]], async (empty, full) => {
      const backup = {
        ...JSON.parse(await full.command({ command: 'exportState' })),
        profiles: [{ profile: 'default', logins: [], sites: manySites(10_000, 'https://idp.example') }],
      };
      await full.command({ command: 'importState', text: JSON.stringify(backup) });
      const { one, stored, ten } = await interleave(rounds, {
        one: signInTwice(empty),
        stored: signInTwice(full),
        ten: () => empty.visit(10).then(async () => ({ chooser: await empty.timeChooser() })),
      });
      note('Silent sign-in with 10,000 stored connections, against one', name, ratioCell(stored.silent, one.silent));
      note('Chooser with ten providers, against one', name, ratioCell(ten.chooser, one.chooser));
    });
  }
}
