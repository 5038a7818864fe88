import { afterAll, beforeAll, expect, test } from 'vitest';
import { BROWSERS, launchPlain } from '../harness/launch.js';
import { nativeDriver } from '../harness/native-driver.js';
import { startServer } from '../harness/server.js';
import { Session } from '../harness/session.js';
import { Tab } from '../harness/tab.js';
import { DIFFERENCES } from './differences.js';

const HEADERS = [
  'accept',
  'content-type',
  'cookie',
  'origin',
  'referer',
  'sec-fetch-dest',
  'sec-fetch-mode',
  'sec-fetch-site',
];
const DIALOGS = ['AccountChooser', 'AutoReauthn', 'ConfirmIdpLogin', 'Error'];

let server;
const ways = {};

/** Starting a process for each site costs more than a scenario does. */
const ONE_PROCESS = {
  chromium: {
    args: [
      '--disable-site-isolation-trials',
      '--renderer-process-limit=1',
      '--disable-features=BackForwardCache,ProactivelySwapBrowsingInstance,RenderDocument,SpareRendererForSitePerProcess',
    ],
  },
  firefox: {
    prefs: {
      'dom.ipc.processCount': 1,
      'dom.ipc.keepProcessesAlive.web': 1,
      'dom.ipc.processPrelaunch.enabled': false,
    },
  },
};
let extensionOptions = ONE_PROCESS;

/** For a file about frames: the extension's browsers give each site its own process, as they do for users. */
export function isolateSites() {
  extensionOptions = {};
}

beforeAll(async () => {
  server = await startServer();
  // CDP reaches the dialogs of cross-site frames only without site isolation. With third-party cookies
  // allowed, Chromium skips its connected accounts set, as the provider could track the user anyway.
  const args = [...ONE_PROCESS.chromium.args, '--test-third-party-cookie-phaseout'];
  ways.native = { browser: await launchPlain('chromium', server.port, { args }) };
  for (const name of BROWSERS) ways[name] = await Session.start(name, server, extensionOptions[name]);
});

afterAll(async () => {
  await Promise.all(Object.values(ways).map(({ browser }) => browser.close()));
  server.close();
});

/** In no order: some are sent in parallel. */
function describeRequests(world) {
  const windows = world.requests.filter(
    ({ url }) => /\/(login|continue)\b/.test(url) && !world.fedcmRequests.some((r) => r.url === url),
  );
  const fetches = world.fedcmRequests.map(({ method, url, headers, form }) => {
    const shown = HEADERS.flatMap((name) =>
      headers[name] ? `${name}: ${headers[name].split('; ').sort().join('; ')}` : [],
    );
    return [`${method} ${url}`, ...shown, JSON.stringify(form)].join(' | ');
  });
  // After a login Chromium fetches these again, or not, depending on timing.
  const isRepeat = (line, index) => /web-identity|config\.json|metadata/.test(line) && fetches.indexOf(line) < index;
  return [
    ...fetches.filter((line, index) => !isRepeat(line, index)),
    ...windows.map(({ url }) => `window ${url}`),
  ].sort();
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
  try {
    await fedcm?.resetState();
    await run(tab, tab.world);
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
    error.message = `[${way}] ${error.message} ${(await fedcm?.explainLastFailure()) ?? ''}`;
    throw error;
  } finally {
    if (!keep) {
      ways[way].kept = undefined;
      await page.close();
    }
    // No window may outlive its tab. Firefox also fails to open a tab while a window is closing.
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
