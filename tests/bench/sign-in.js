import { BROWSERS } from '../harness/launch.js';
import { manySites } from '../harness/world.js';
import { interleave, printDifference, printRatio } from './measure.js';
import { withWays } from './ways.js';

/** A new user's sign-in, and then a silent one. */
const signInTwice = (way, how) => async () => {
  await way.visit();
  return { chooser: await way.timeChooser(how), silent: await way.timeSilent(how) };
};

export const signin = (server, rounds) =>
  withWays(server, [['chromium', { extension: false }], ...BROWSERS.map((name) => [name])], async (native, ...ours) => {
    const variants = ours.flatMap((way) => [
      [way.name, signInTwice(way)],
      [`${way.name} cold`, signInTwice(way, { cold: true })],
    ]);
    const times = await interleave(rounds, { native: signInTwice(native), ...Object.fromEntries(variants) });
    for (const [label, measure, targets] of [
      ['`get()` to a painted chooser', 'chooser', { chromium: 0.8 }],
      ['Silent sign-in', 'silent', { chromium: 0.78, firefox: 0.82 }],
    ]) {
      for (const { name } of ours) {
        const [awake, asleep, own] = [name, `${name} cold`, 'native'].map((variant) => times[variant][measure]);
        printRatio(`${label}, ${name}, against Chromium's own`, awake, own, targets[name]);
        printDifference(`${label}, ${name}, asleep against awake`, asleep, awake, 100);
      }
    }
  });

export const notice = (server, rounds) =>
  withWays(server, [['chromium', { extension: false }], ...BROWSERS.map((name) => [name])], async (native, ...ours) => {
    for (const way of ours) await way.fedcm.setSettings({ passivePrompts: 'notice' });
    const variants = ours.flatMap((way) => [
      [way.name, () => way.visit().then(() => way.timeNotice())],
      [`${way.name} empty`, async () => ({ window: await way.timeEmptyWindow() })],
    ]);
    const times = await interleave(rounds, {
      native: () => native.visit().then(async () => ({ dialog: await native.timeChooser() })),
      ...Object.fromEntries(variants),
    });
    for (const { name } of ours) {
      const [{ notice, chooser }, { window }] = [times[name], times[`${name} empty`]];
      printRatio(
        `\`get()\` to a painted notice, ${name}, against Chromium's own dialog`,
        notice,
        times.native.dialog,
        0.6,
      );
      printRatio(`A click on the notice to a painted chooser, ${name}, against an empty window`, chooser, window, 1.3);
    }
  });

export async function scale(server, rounds) {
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
      printRatio(`Chooser with 10,000 stored connections, ${name}, against none`, stored.chooser, one.chooser, 1.1);
      printRatio(
        `Silent sign-in with 10,000 stored connections, ${name}, against none`,
        stored.silent,
        one.silent,
        1.1,
      );
      printRatio(`Chooser with 10 providers, ${name}, against one`, ten.chooser, one.chooser, 1.5);
    });
  }
}
