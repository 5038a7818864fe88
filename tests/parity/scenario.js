import { afterAll, expect } from 'vitest';
import { BROWSERS } from '../harness/launch.js';
import { nativeDriver } from '../harness/native-driver.js';
import { test } from '../harness/pool.js';
import { describeRequests } from '../harness/requests.js';
import { Tab } from '../harness/tab.js';
import { DIFFERENCES } from './differences.js';

const DIALOGS = ['AccountChooser', 'AutoReauthn', 'ConfirmIdpLogin', 'Error'];

let server;
let ways = {};

/**
 * Each file of scenarios starts with this. The options are those of `inEachBrowser`; `withoutFedCm` adds
 * a fourth way, the extension in a Chromium whose own FedCM is disabled, as in Brave.
 */
export function threeWays({ withoutFedCm, ...options } = {}) {
  test.beforeAll(async ({ pool }) => {
    server = pool.server;
    ways = { native: await pool.native() };
    for (const name of BROWSERS) ways[name] = await pool.session(name, options);
    if (withoutFedCm) ways.withoutFedCm = await pool.session('chromium', { args: ['--disable-features=FedCm'] });
  });
  afterAll(async () => {
    for (const way of Object.values(ways)) {
      await way.kept?.page.close();
      way.kept = undefined;
      await way.reset?.();
    }
  });
}

async function openPage(way) {
  const { browser, fedcm } = ways[way];
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  return { page, errors, driver: fedcm ?? (await nativeDriver(page)) };
}

/** Scenarios take over the tab of the one before, and light ones its page too. */
async function takeTab(way, light) {
  ways[way].kept ??= await openPage(way);
  const { kept } = ways[way];
  if (!light) kept.rp = undefined;
  else if (!kept.rp) {
    kept.rp = server.newWorld().rp;
    await kept.page.goto(kept.rp);
  }
  await kept.page.bringToFront();
  kept.driver.shown?.splice(0);
  return kept;
}

/** Whether the tab still has a dialog or a notice, which the next scenario must not inherit. */
async function isBusy({ page, fedcm }, dialogs) {
  return page.isClosed() || dialogs.includes('AutoReauthn') || (await fedcm.getDialogType().then(Boolean, () => false));
}

async function runOneWay(way, run, light) {
  const { fedcm } = ways[way];
  const { page, errors, driver, rp } = await takeTab(way, light);
  const tab = new Tab(page, server.newWorld(rp), driver, !fedcm);
  let keep = false;
  ways[way].tests++;
  try {
    await fedcm?.resetState();
    await run(tab, tab.world, ways[way]);
    expect(errors).toEqual([]);
    const dialogs = fedcm
      ? (await tab.log()).flatMap(({ events }) => events.flatMap(({ kind, text }) => (kind === 'dialog' ? text : [])))
      : tab.fedcm.shown.map(({ dialogType }) => dialogType);
    const seen = {
      steps: tab.transcript,
      dialogs: dialogs.filter((type) => DIALOGS.includes(type)),
      requests: describeRequests(tab.world),
    };
    keep = !(await isBusy(tab, dialogs));
    return tab.world.normalize(seen);
  } catch (error) {
    ways[way].spent = true;
    error.message = `[${way}] ${error.message} ${(await fedcm?.explainLastFailure()) ?? ''}`;
    throw error;
  } finally {
    if (!keep) {
      ways[way].kept = undefined;
      await page.close();
    }
    // No window may outlive its tab.
    if (fedcm) await ways[way].expectNothingLeft();
  }
}

/**
 * A scenario runs three ways, and its own assertions hold in each. What the page got, the dialogs, and
 * the provider's requests must then be equal across the three, unless `differs` names a deliberate
 * difference: then they must be equal in our two browsers, and not equal to Chromium's.
 */
export function scenario(name, run, { differs, light } = {}) {
  test(name, async () => {
    const results = await Promise.allSettled(Object.keys(ways).map((way) => runOneWay(way, run, light)));
    for (const { reason } of results) if (reason) throw reason;
    const [native, first, ...others] = results.map(({ value }) => value);
    for (const other of others) expect(other).toEqual(first);
    if (!differs) return expect(first).toEqual(native);
    expect(DIFFERENCES).toHaveProperty(differs);
    expect(first).not.toEqual(native);
  });
}

/** Starts on a page that is already open, with a new provider that has no cookies and no login status. */
export const lightScenario = (name, run) => scenario(name, run, { light: true });
