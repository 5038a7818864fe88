// Runs one scenario in several ways, and compares what each saw with the record of Chromium's own FedCM.
import { afterAll, expect } from 'vitest';
import { BROWSERS } from '../harness/launch.js';
import { nativeDriver } from '../harness/native-driver.js';
import { test } from '../harness/pool.js';
import { IS_RECORDING, Records } from '../harness/records.js';
import { describeRequests } from '../harness/requests.js';
import { chosenBrowser, FULL_ONLY } from '../harness/suite.js';
import { Tab } from '../harness/tab.js';
import { DIFFERENCES } from './differences.js';

const DIALOGS = ['AccountChooser', 'AutoReauthn', 'ConfirmIdpLogin', 'Error'];

function openWay(pool, name, options) {
  if (name === 'native') return pool.native();
  if (name === 'withoutFedCm') return pool.session('chromium', { args: ['--disable-features=FedCm'] });
  return pool.session(name, options);
}

async function openPage({ browser, fedcm }) {
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  return { page, errors, driver: fedcm ?? (await nativeDriver(page)) };
}

/** Scenarios take over the tab of the one before, and light ones its page too. */
async function takeTab(way, server, light) {
  way.kept ??= await openPage(way);
  const { kept } = way;
  if (!light) kept.rp = undefined;
  else if (!kept.rp) {
    kept.rp = server.newWorld().rp;
    await kept.page.goto(kept.rp);
  }
  kept.driver.shown?.splice(0);
  return kept;
}

/** Whether the tab still has a dialog or a notice, which the next scenario must not inherit. */
async function isBusy({ page, fedcm }, dialogs) {
  return page.isClosed() || dialogs.includes('AutoReauthn') || (await fedcm.getDialogType().then(Boolean, () => false));
}

/** Resolves to what the page got, the dialogs, and the provider's requests. */
async function runOneWay(way, server, run, { light, inWindow }) {
  const { fedcm } = way;
  const { page, errors, driver, rp } = await takeTab(way, server, light);
  const tab = new Tab(page, server.newWorld(rp), driver, !fedcm);
  let keep = false;
  try {
    await fedcm?.resetState();
    if (fedcm && !inWindow) await way.answerWithoutWindows(tab);
    else await Promise.all([fedcm?.setSettings({ passivePrompts: 'auto' }), page.bringToFront()]);
    await run(tab, tab.world, way);
    expect(errors).toEqual([]);
    const dialogs = fedcm
      ? [...tab.savedLog, ...(await tab.log())].flatMap(({ events }) =>
          events.flatMap(({ kind, text }) => (kind === 'dialog' ? text : [])),
        )
      : tab.fedcm.shown.map(({ dialogType }) => dialogType);
    await tab.world.allArrived();
    const seen = {
      steps: tab.transcript,
      dialogs: dialogs.filter((type) => DIALOGS.includes(type)),
      requests: describeRequests(tab.world),
    };
    keep = !(await isBusy(tab, dialogs));
    return tab.world.normalize(seen);
  } catch (error) {
    error.message = `${error.message} ${(await fedcm?.explainLastFailure()) ?? ''}`;
    throw error;
  } finally {
    if (!keep) {
      way.kept = undefined;
      await page.close();
    }
    // No window may outlive its tab.
    await way.expectNothingLeft?.();
  }
}

/**
 * Each file of scenarios starts with this, and gets the functions that declare them.
 *
 * - `inNode`: the scenarios run in Node too, and `npm test` runs them only there. Without it, `npm test` runs each
 *   in one browser.
 * - `inFirefox`: patterns for the names of those for which that one browser is Firefox. For the rest it is Chromium.
 * - `sample`: patterns for the names of those that `npm test` runs in both browsers in any case.
 * - `withoutFedCm`: the full suite also runs them in a Chromium whose own FedCM is disabled, as in Brave.
 * - `isolateSites`: as for `inEachBrowser`.
 */
export function scenariosOf(testFile, { inNode, sample = [], inFirefox = [], withoutFedCm, ...browserOptions } = {}) {
  const records = new Records(testFile);
  const unused = new Set([...sample, ...inFirefox]);
  afterAll(() => expect([...unused], 'These patterns match no scenario').toEqual([]));

  function isAmong(patterns, name) {
    const matching = patterns.filter((pattern) => pattern.test(name));
    for (const pattern of matching) unused.delete(pattern);
    return matching.length > 0;
  }

  function declare(name, ways, testOptions, run, options) {
    test(`${name} [${ways.join(', ')}]`, testOptions, async ({ pool }) => {
      async function check(wayName) {
        const way = await openWay(pool, wayName, browserOptions);
        const seen = await runOneWay(way, pool.server, run, options);
        if (wayName === 'native') return records.takeLive(name, way.browser, seen);
        if (!options.differs) return expect(seen).toEqual(records.of(name));
        expect(DIFFERENCES).toHaveProperty(options.differs);
        expect(seen).not.toEqual(records.of(name));
        await expect(seen).toMatchFileSnapshot(`differences/${name.replace(/\W+/g, '-')}.snap`);
      }
      const results = await Promise.allSettled(ways.map(check));
      for (const [index, { reason }] of results.entries())
        if (reason) throw Object.assign(reason, { message: `[${ways[index]}] ${reason.message}` });
    });
  }

  /**
   * A scenario's own assertions must hold in each way. The options are:
   *
   * - `differs`: names a deliberate difference from Chromium. What we do instead is pinned in `differences/`.
   * - `needsBrowser`: it cannot run in Node.
   * - `inWindow`: the tab is in front, and the driver reads and clicks the dialog's window. Otherwise it answers by
   *   a command.
   */
  function scenario(name, run, options = {}) {
    records.add(name);
    const isSampled = isAmong(sample, name);
    const browser = chosenBrowser(isAmong(inFirefox, name) ? 'firefox' : 'chromium');
    if (IS_RECORDING) return declare(name, ['native'], {}, run, options);

    const node = inNode && !options.needsBrowser ? ['node'] : [];
    const short = isSampled ? [...node, ...BROWSERS] : [node[0] ?? browser];
    const rest = [
      'native',
      ...BROWSERS.filter((way) => !short.includes(way)),
      ...(withoutFedCm ? ['withoutFedCm'] : []),
    ];
    declare(name, short, {}, run, options);
    declare(name, rest, FULL_ONLY, run, options);
  }

  /** Starts on a page that is already open, with a new provider that has no cookies and no login status. */
  const lightScenario = (name, run, options) => scenario(name, run, { ...options, light: true });

  return { scenario, lightScenario };
}
