// Starting a browser costs as much as ten tests, so the files that one worker runs share theirs.
import { test as base } from 'vitest';
import { launchPlain } from './launch.js';
import { startServer } from './server.js';
import { Session } from './session.js';

/** Under automation Firefox never frees a closed window. Chromium drops cookies, markers too, past 3,000. */
const MAX_TESTS = { firefox: 35, chromium: 140 };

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

class Pool {
  #running = new Map();

  constructor(server) {
    this.server = server;
  }

  /** A browser that a test left in doubt is `spent`, and the next file gets a new one. */
  async #take(key, start) {
    const last = this.#running.get(key);
    if (last && !last.spent && last.tests < MAX_TESTS[last.name]) return last;
    await last?.browser.close();
    this.#running.set(key, Object.assign(await start(), { tests: 0 }));
    return this.#running.get(key);
  }

  /** `args` are for Chromium. */
  session(name, { isolateSites = false, args = [] } = {}) {
    const options =
      name === 'firefox' ? { prefs: FIREFOX_PREFS } : { args: [...(isolateSites ? [] : ONE_PROCESS), ...args] };
    return this.#take(JSON.stringify(options), () => Session.start(name, this.server, options));
  }

  /**
   * Chromium with its own FedCM. CDP reaches the dialogs of cross-site frames only without site isolation. With
   * third-party cookies allowed, it skips its connected accounts set, as the provider could track the user anyway.
   */
  native() {
    const args = [...ONE_PROCESS, '--test-third-party-cookie-phaseout'];
    return this.#take('native', async () => ({
      name: 'chromium',
      browser: await launchPlain('chromium', this.server.port, { args }),
    }));
  }

  async close() {
    await Promise.all([...this.#running.values()].map(({ browser }) => browser.close()));
    this.server.close();
  }
}

export const test = base.extend({
  pool: [
    // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's dependencies from the pattern
    async ({}, use) => {
      const pool = new Pool(await startServer());
      await use(pool);
      await pool.close();
    },
    { scope: 'worker' },
  ],
});
