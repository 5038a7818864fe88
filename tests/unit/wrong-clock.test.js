import { expect, test } from 'vitest';
import { createTabRecords } from '../../lib/platform/runtime/index.ts';
import { createAllowance } from '../../lib/platform/ui/allowance.ts';
import { withAutoReauthn, withDismissal } from '../../lib/state/site.ts';
import { CookieProfile, DAY, HOUR, moveClock, RP } from './cookie-profile.js';
import { memoryArea } from './fixtures.js';

const ERROR = 500 * DAY;

async function whileClockIsOff(ms, run) {
  moveClock(ms);
  await run();
  moveClock(-ms);
}

const READERS = {
  'a call': (profile) => profile.getSite(RP),
  State: async (profile) => (await profile.list()).sites[0],
};
const COOLDOWNS = [
  ['promptCooldownUntil', [withDismissal], 2 * HOUR],
  ['promptCooldownUntil', [withDismissal, withDismissal, withDismissal], 7 * DAY],
  ['autoReauthnCooldownUntil', [withAutoReauthn], 10 * 60_000],
];

test.for(Object.keys(READERS))(
  'a cooldown from a clock that was ahead ends on time once %s has read it',
  async (by) => {
    for (const [member, changes, length] of COOLDOWNS) {
      const browser = new CookieProfile();
      await whileClockIsOff(ERROR, async () => {
        for (const change of changes) await browser.profile.updateSite(RP, (site) => change(site, Date.now()));
      });
      const end = Date.now() + length;
      expect((await READERS[by](browser.profile))[member]).toBe(end);
      moveClock(length);
      browser.restart();
      for (const read of Object.values(READERS)) expect((await read(browser.profile))[member]).toBe(end);
    }
  },
);

test('the account that was used last counts as that, whatever the clock said before', async () => {
  const browser = new CookieProfile();
  await whileClockIsOff(ERROR, () => browser.connect(RP, { accountId: 'earlier' }));
  await browser.connect(RP, { accountId: 'later' });
  const [earlier, later] = (await browser.profile.getSite(RP)).connections;
  expect(earlier.lastUsed).toBeLessThan(later.lastUsed);
});

test.for([ERROR, -ERROR])('markers from a clock that was %i ms off keep state until it is cleared', async (ms) => {
  const browser = new CookieProfile();
  await whileClockIsOff(ms, () => browser.connect());
  expect(await browser.connected()).toEqual([RP]);
  browser.cookies.clear('rp.example');
  expect(await browser.connected()).toEqual([]);
});

test('calls that were abandoned while the clock was ahead do not use up the allowance', async () => {
  let now = ERROR;
  const allowance = createAllowance(createTabRecords(memoryArea()), () => now);
  const isUsedUp = () => allowance.isUsedUp(1, 'rp.example', 'passive');
  for (let count = 0; count < 8; count++) {
    expect(await isUsedUp()).toBe(false);
    allowance.countAbandoned(1, 'rp.example');
  }
  expect(await isUsedUp()).toBe(true);
  now -= ERROR;
  expect(await isUsedUp()).toBe(false);
});
