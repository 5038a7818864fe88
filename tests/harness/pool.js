// Starting a browser costs as much as ten tests, so the files that one worker runs share theirs.
import { test as base } from 'vitest';
import { NodeSession } from '../node-browser/session.js';
import { launchPlain } from './launch.js';
import { startServer } from './server.js';
import { Session } from './session.js';

/** Under automation Firefox never frees a closed tab or window. Chromium drops cookies, markers too, past 3,000. */
const isWornOut = ({ name, pagesOpened, tests }) => tests >= 140 || (name === 'firefox' && pagesOpened >= 90);

/**
 * A browser is closed after this long unused, as it takes memory and processor time from running tests. A file runs
 * its Chromium tests and then its Firefox tests. If either group takes longer, the other browser must start again.
 */
const IDLE_MS = 60_000;

/** A process for each site costs more than most tests do, and only some are about processes. */
const ONE_PROCESS = [
  '--disable-site-isolation-trials',
  '--renderer-process-limit=1',
  '--disable-features=BackForwardCache,ProactivelySwapBrowsingInstance,RenderDocument,SpareRendererForSitePerProcess',
];
const FIREFOX_PREFS = {
  // Puppeteer turns site isolation off in any case.
  'dom.ipc.processCount': 1,
  'dom.ipc.keepProcessesAlive.web': 1,
  'dom.ipc.processPrelaunch.enabled': false,
  // Each collection would walk all the closed windows again.
  'javascript.options.gc_delay': 600_000,
  'javascript.options.gc_delay.first': 600_000,
  'javascript.options.gc_delay.full': 600_000,
  'javascript.options.mem.gc_allocation_threshold_mb': 800,
  'javascript.options.mem.gc_malloc_threshold_base_mb': 1500,
  'javascript.options.compact_on_user_inactive': false,
  'extensions.webextOptionalPermissionPrompts': false,
};

/** The running browsers of one worker, by their options. */
class Running {
  #browsers = new Map();
  #closing = [];

  #add(way, key, file) {
    this.#browsers.set(key, Object.assign(way, { key, file, tests: 0, pagesOpened: 0 }));
    way.browser.on('targetcreated', (target) => target.type() === 'page' && way.pagesOpened++);
    return way;
  }

  async take(key, start, file) {
    const way = this.#browsers.get(key) ?? this.#add(await start(), key, file);
    clearTimeout(way.idleTimer);
    way.tests++;
    if (way.file !== file) {
      // A file may keep one page open from test to test, as `kept.page`.
      await way.kept?.page.close();
      await way.reset?.();
      Object.assign(way, { file, kept: undefined });
    }
    return way;
  }

  /** A browser that a test has left in doubt is `spent`, and the next test gets a new one. */
  async giveBack(way) {
    if (way.spent || isWornOut(way)) await this.#close(way);
    else way.idleTimer = setTimeout(() => this.#closing.push(this.#close(way)), IDLE_MS);
  }

  #close(way) {
    clearTimeout(way.idleTimer);
    this.#browsers.delete(way.key);
    return way.browser.close();
  }

  close() {
    return Promise.all([...this.#closing, ...[...this.#browsers.values()].map((way) => this.#close(way))]);
  }
}

/** The browsers that one test uses. */
class Pool {
  #running;
  #file;
  #taken = new Set();
  #inNode = [];

  constructor(server, running, file) {
    this.server = server;
    this.#running = running;
    this.#file = file;
  }

  async #take(key, start) {
    const way = await this.#running.take(JSON.stringify(key), start, this.#file);
    this.#taken.add(way);
    return way;
  }

  /** The extension in `chromium` or `firefox`, or its core in `node`. `args` are for Chromium. */
  async session(name, { isolateSites = false, args = [] } = {}) {
    if (name === 'node') return this.#inNode[this.#inNode.push(await NodeSession.start(this.server)) - 1];
    const options =
      name === 'firefox' ? { prefs: FIREFOX_PREFS } : { args: [...(isolateSites ? [] : ONE_PROCESS), ...args] };
    return this.#take(options, () => Session.start(name, this.server, options));
  }

  /**
   * Chromium with its own FedCM. CDP reaches the dialogs of cross-site frames only without site isolation. With
   * third-party cookies allowed, it skips its connected accounts set, as the provider could track the user anyway.
   */
  native(args = [...ONE_PROCESS, '--test-third-party-cookie-phaseout']) {
    return this.#take(['native', args], async () => ({
      name: 'chromium',
      browser: await launchPlain('chromium', this.server.port, { args }),
    }));
  }

  /** `chromium` or `firefox` without the extension. */
  plain(name) {
    if (name === 'chromium') return this.native();
    return this.#take(['plain', name], async () => ({
      name,
      browser: await launchPlain(name, this.server.port, { prefs: FIREFOX_PREFS }),
    }));
  }

  async giveBack(hasFailed) {
    for (const session of this.#inNode) await session.close();
    for (const way of this.#taken) way.spent ||= hasFailed;
    await Promise.all([...this.#taken].map((way) => this.#running.giveBack(way)));
  }
}

export const test = base.extend({
  worker: [
    // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's dependencies from the pattern
    async ({}, use) => {
      const [server, running] = [await startServer(), new Running()];
      await use({ server, running });
      await running.close();
      server.close();
    },
    { scope: 'worker' },
  ],
  async pool({ worker, task }, use) {
    const pool = new Pool(worker.server, worker.running, task.file.id);
    await use(pool);
    await pool.giveBack(task.result?.state === 'fail');
  },
});
