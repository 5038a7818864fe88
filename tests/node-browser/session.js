// The extension's real core, page script and bridge, in a stand-in for a browser. It has the steps of
// `tests/harness/session.js` that need no real one, so that the same test body runs in both.
import { expect } from 'vitest';
import { REST_AFTER_MS } from '../../lib/mediator/resting.ts';
import { createCore } from '../../lib/platform/core/create-core.ts';
import { clock } from '../../lib/platform/runtime/clock.ts';
import { Tab } from '../harness/tab.js';
import { windowlessDriver } from '../harness/windowless.js';
import { memoryArea } from '../unit/fixtures.js';
import { Browser } from './browser.js';
import { CookieStore } from './cookie-store.js';
import { Network } from './network.js';
import { createCallers, createScreen } from './parts.js';

export class NodeSession {
  name = 'node';
  cookies = new CookieStore();
  /** After a sleep, a background has only what it has stored. */
  background = { sleep: async () => this.#startCore() };
  #storage = { local: memoryArea(), session: memoryArea() };
  #clock = { ...clock };
  #network;
  #screen;

  constructor(server) {
    this.server = server;
    this.#network = new Network(server);
    this.browser = new Browser(this.#network, this.cookies, this);
    this.#screen = createScreen(this.browser);
    this.fedcm = windowlessDriver((message) => this.#send(message));
    this.#startCore();
  }

  static async start(server) {
    const session = new NodeSession(server);
    await session.fedcm.setSettings({ rejectionDelay: false });
    return session;
  }

  #startCore() {
    this.core = createCore({
      kind: 'normal',
      ...this.#storage,
      cookieApi: this.cookies,
      exchange: this.#network.exchange,
      siteAccess: { hasAllSites: async () => true, mayReach: async () => true },
      watcher: { delivered: async () => {}, async noteKeys() {}, sharesProxy: async () => true },
      callers: createCallers(this.browser),
      screen: this.#screen,
      clock: this.#clock,
      keepAwake: (work) => work,
      isScripted: async () => !this.browser.isAutomationHidden,
      getTab: async (tabId) => ({ url: this.browser.pageOf(tabId).url() }),
      mirrorSettings: async ({ earlierDrafts, proposals }) => {
        const flags = [earlierDrafts && 'flag-earlier-drafts', proposals && 'flag-proposals'];
        this.contentScripts = ['page', 'bridge', ...flags.filter(Boolean)];
      },
    });
  }

  async #send(message) {
    // What a page has just sent gets there first, as it would on the longer way of a command in a browser.
    await new Promise(setImmediate);
    return JSON.parse(JSON.stringify(await this.core.runCommand(message)));
  }

  async command(command, args) {
    const { result, error } = await this.#send({ command, ...args });
    if (error) throw new Error(error);
    return result;
  }

  inExtension(run, ...args) {
    return run({ storage: this.#storage, cookies: this.cookies }, ...args);
  }

  async newTab(world = this.server.newWorld()) {
    return new Tab(this.browser.newPage(), world, this.fedcm);
  }

  /** There are none to wait for. */
  answerWithoutWindows() {}

  hideAutomation() {
    this.browser.isAutomationHidden = true;
  }

  hideTab({ page }) {
    page.setHidden(true);
  }

  shortenTimeToRest(ms) {
    this.#clock.sleep = (wait, signal) => clock.sleep(wait === REST_AFTER_MS ? ms : wait, signal);
  }

  drawLongestDelays() {
    this.#clock.random = () => 0.99;
  }

  async expectNothingLeft() {
    await expect.poll(() => this.#screen.windows.size, { interval: 5 }).toBe(0);
  }

  async reset() {
    for (const page of this.browser.pages()) await page.close();
  }

  async close() {
    await this.reset();
    this.#network.close();
  }
}
