import { extensionOrigin } from 'fedcm-mediator/automation';
import { expect, vi } from 'vitest';
import { evaluateIn, isGone } from '../../dist/kit/automation/closed-pages.js';
import { resendIfDropped } from '../../dist/lib/shared/messages/resend.js';
import { REST_AFTER_MS } from '../../lib/mediator/resting.ts';
import { Background } from './background.js';
import { launchWithExtension } from './launch.js';
import { exists, waitFor } from './pages.js';
import { coverTab, hideAutomationFrom } from './person.js';
import { Tab } from './tab.js';
import { windowlessDriver } from './windowless.js';

/** A browser with the extension, and the means to look at it from the extension's own side. */
export class Session {
  #opened = [];
  #isPatched = false;

  static async start(name, server, options) {
    const session = Object.assign(
      new Session(),
      { name, server, origin: extensionOrigin(name) },
      await launchWithExtension(name, server.port, options),
    );
    session.background = new Background(name, session.browser, session.origin);
    session.control = await session.findPage('/automation.html');
    session.defaults = await session.fedcm.setSettings({ rejectionDelay: false });
    return session;
  }

  async pagesAt(pathOrUrl) {
    const isThere = (page) =>
      evaluateIn(page, '[location.pathname, location.href]').then(
        (where) => where.includes(pathOrUrl),
        () => false,
      );
    const pages = (await this.browser.pages().catch(() => [])).filter((page) => !isGone(page));
    const found = await Promise.all(pages.map(isThere));
    return pages.filter((_, index) => found[index]);
  }

  findPage(pathOrUrl) {
    return vi.waitUntil(async () => (await this.pagesAt(pathOrUrl))[0], { timeout: 20_000, interval: 40 });
  }

  /** Runs `run(api, ...args)` in one of the extension's pages. */
  inExtension(run, ...args) {
    return this.control.evaluate(`(${run})(globalThis.browser ?? chrome, ...${JSON.stringify(args)})`);
  }

  #send(message) {
    return resendIfDropped(() => this.inExtension((api, sent) => api.runtime.sendMessage(sent), message));
  }

  async command(command, args) {
    const { result, error } = await this.#send({ command, ...args });
    if (error) throw new Error(error);
    return result;
  }

  async newTab(world = this.server.newWorld(), options) {
    const page = await this.browser.newPage(options);
    this.#opened.push(page);
    return new Tab(page, world, this.fedcm);
  }

  /** Makes `tab` answer each prompt by a command. It goes to the back, where a passive call opens no dialog. */
  async answerWithoutWindows(tab) {
    await this.fedcm.setSettings({ passivePrompts: 'auto' });
    await this.inExtension(
      async ({ tabs }) => void (await tabs.update((await tabs.getCurrent()).id, { active: true })),
    );
    tab.fedcm = windowlessDriver((message) => this.#send(message));
  }

  /** Until `showAutomation` or the next reset, the extension takes the present document of `tab` for a person's. */
  hideAutomation(tab, { allFrames = false } = {}) {
    return this.inExtension(hideAutomationFrom, tab.page.url(), allFrames);
  }

  async hideTab(tab) {
    await this.inExtension(coverTab, tab.page.url());
    await expect.poll(() => tab.page.evaluate('document.hidden')).toBe(true);
  }

  showAutomation() {
    return this.inExtension(() => location.search && history.replaceState(null, '', location.pathname));
  }

  /** In the background of the active tab's window, it sees that tab as the toolbar popup would. */
  async openExtensionPage(path, { beside, keep } = {}) {
    await this.inExtension(
      async (api, url, besideUrl) => {
        const tab = (await api.tabs.query({})).find((candidate) => candidate.url === besideUrl);
        await (tab
          ? api.tabs.create({ url, windowId: tab.windowId, active: false })
          : api.windows.create({ url, width: 1180, height: 800 }));
      },
      this.origin + path,
      beside?.page.url() ?? '',
    );
    const page = await this.findPage(path.split('#')[0]);
    if (!keep) this.#opened.push(page);
    await waitFor(page, 'h1');
    return page;
  }

  /** The toolbar popup for `tab`, in a window of its own, where real clicks and screenshots reach it. */
  async openPopupAsWindow(tab) {
    const popup = await this.openExtensionPage('/popup.html');
    await popup.evaluate(async (url) => {
      const { tabs, storage } = globalThis.browser ?? chrome;
      const found = (await tabs.query({})).filter((candidate) => candidate.url === url);
      tabs.query = (_, callback) => (callback ? callback(found) : Promise.resolve(found));
      // Any change in storage makes it look again.
      await storage.session.set({ probe: 1 });
      await storage.session.remove('probe');
    }, tab.page.url());
    await waitFor(popup, 'input[name="enabled"]');
    return popup;
  }

  /** The dialog's page, once it shows `type` and takes input. An earlier one may still be closing. */
  dialogPage(type = 'AccountChooser') {
    const selector = `[data-dialog="${type}"]:not(:has([aria-disabled]))`;
    const find = async () => {
      for (const page of await this.pagesAt('/dialog.html'))
        if (await exists(page, selector).catch(() => false)) return page;
    };
    return vi.waitUntil(find, { timeout: 20_000, interval: 100 });
  }

  /** Runs `run(globalThis)` in the background, which must be awake. */
  inBackground(run) {
    if (this.name === 'chromium') return this.background.evaluate(`(${run})(globalThis)`);
    return this.control.evaluate(`browser.runtime.getBackgroundPage().then(${run})`);
  }

  hasLoadedCore() {
    return this.inBackground((background) => 'startFedcmCore' in background);
  }

  /** Changes the background's globals until the next reset. */
  async patchBackground(patch) {
    await this.command('getSettings');
    await this.inBackground(patch);
    this.#isPatched = true;
  }

  /** Makes each rejection delay last the full minute, where it would be random. */
  drawLongestDelays() {
    return this.patchBackground(({ crypto }) => {
      crypto.getRandomValues = (numbers) => numbers.fill(0.99 * 2 ** 32);
    });
  }

  /** Until the background sleeps, its timers of `usualMs` take `ms`. */
  #changeTimers(usualMs, ms) {
    return this.patchBackground(`(background) => {
      const start = background.setTimeout.bind(background);
      background.setTimeout = (run, wait, ...rest) => start(run, wait === ${usualMs} ? ${ms} : wait, ...rest);
    }`);
  }

  /** A prompt in a hidden tab rests after `ms`. */
  shortenTimeToRest(ms) {
    return this.#changeTimers(REST_AFTER_MS, ms);
  }

  /** Starts a new background, which stays awake for `ms` after each navigation, in place of ten minutes. */
  async setTimeAwake(ms) {
    await this.background.sleep();
    await this.#changeTimers(600_000, ms);
  }

  /** Resolves to a function that waits for the next window to close, and tells when it did. */
  async watchForClosedWindow() {
    await this.inExtension(({ windows }) => {
      window.closedAt = undefined;
      windows.onRemoved.addListener(function note() {
        window.closedAt = Date.now();
        windows.onRemoved.removeListener(note);
      });
    });
    return () => vi.waitUntil(() => this.inExtension(() => window.closedAt), { timeout: 30_000, interval: 100 });
  }

  /** What a finished request must not leave behind. */
  async expectNothingLeft() {
    const left = async (api) => ({
      dialogs: (await api.runtime.getContexts({})).filter(({ documentUrl }) => documentUrl?.endsWith('/dialog.html'))
        .length,
      windows: (await api.tabs.query({})).map(({ url }) => url).filter((url) => /\/(login|continue)$/.test(url)),
      // Only Chromium's build uses header rules.
      rules: (await api.declarativeNetRequest?.getSessionRules()) ?? [],
    });
    await expect.poll(() => this.inExtension(left)).toEqual({ dialogs: 0, windows: [], rules: [] });
  }

  async reset() {
    for (const page of this.#opened.splice(0)) await page.close().catch(() => {});
    if (this.#isPatched) await this.background.sleep();
    this.#isPatched = false;
    await this.showAutomation();
    await this.fedcm.setSettings(this.defaults);
    await this.fedcm.resetState();
  }
}
