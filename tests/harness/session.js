import { extensionOrigin } from 'fedcm-mediator/automation';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { Background } from './background.js';
import { BROWSERS, launchWithExtension } from './launch.js';
import { startServer } from './server.js';
import { Tab } from './tab.js';

/** A browser with the extension, and the means to look at it from the extension's own side. */
export class Session {
  #opened = [];

  static async start(name, server, options) {
    const session = Object.assign(
      new Session(),
      { name, server },
      await launchWithExtension(name, server.port, options),
    );
    session.background = new Background(name, session.browser);
    session.control = await session.findPage('/automation.html');
    await session.fedcm.setDelayEnabled(false);
    return session;
  }

  async pagesAt(pathOrUrl) {
    const isThere = (page) =>
      page.evaluate('[location.pathname, location.href]').then(
        (where) => where.includes(pathOrUrl),
        () => false,
      );
    const pages = await this.browser.pages().catch(() => []);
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

  async command(command, args) {
    const { result, error } = await this.inExtension((api, message) => api.runtime.sendMessage(message), {
      command,
      ...args,
    });
    if (error) throw new Error(error);
    return result;
  }

  track(page) {
    this.#opened.push(page);
    return page;
  }

  async newTab(world = this.server.newWorld(), options) {
    return new Tab(this.track(await this.browser.newPage(options)), world, this.fedcm);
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
      extensionOrigin(this.name) + path,
      beside?.page.url() ?? '',
    );
    const page = await this.findPage(path.split('#')[0]);
    if (!keep) this.track(page);
    await waitFor(page, 'h1');
    return page;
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

  /** What a finished request must not leave behind. */
  async expectNothingLeft() {
    const left = async (api) => ({
      dialogs: (await api.runtime.getContexts({})).filter(({ documentUrl }) => documentUrl?.endsWith('/dialog.html'))
        .length,
      windows: (await api.tabs.query({})).map(({ url }) => url).filter((url) => /\/(login|continue)$/.test(url)),
      rules: await api.declarativeNetRequest.getSessionRules(),
    });
    await expect.poll(() => this.inExtension(left)).toEqual({ dialogs: 0, windows: [], rules: [] });
  }

  async closeOpened() {
    for (const page of this.#opened.splice(0)) await page.close().catch(() => {});
  }
}

/** Extension pages allow no evaluated strings, which Puppeteer's own waiting needs in Firefox. */
export const exists = (page, selector) => page.evaluate((css) => document.querySelector(css) !== null, selector);
export const waitFor = (page, selector) =>
  expect.poll(() => exists(page, selector).catch(() => false), { message: selector }).toBe(true);

export const textOf = (page, selector = 'body') =>
  // biome-ignore lint/performance/useDomNodeTextContent: tests look at the text that is shown
  page.evaluate((css) => document.querySelector(css)?.innerText ?? '', selector);

export async function centreOf(page, selector) {
  await waitFor(page, selector);
  return page.evaluate((css) => {
    const element = document.querySelector(css);
    element.scrollIntoView({ block: 'nearest' });
    const { x, y, width, height } = element.getClientRects()[0];
    return [Math.round(x + width / 2), Math.round(y + height / 2)];
  }, selector);
}

/** A real click. The window may close before the browser acknowledges it. */
export const click = async (page, selector) => page.mouse.click(...(await centreOf(page, selector))).catch(() => {});

/** Declares the same tests for each browser. Each gets a tab in a new world, that world, and the session. */
export function inEachBrowser(declare, optionsFor = () => ({})) {
  describe.each(BROWSERS)('%s', (name) => {
    let server;
    let session;
    let defaults;
    beforeAll(async () => {
      server = await startServer();
      session = await Session.start(name, server, await optionsFor(name));
      defaults = await session.fedcm.setSettings({});
    });
    afterEach(async () => {
      await session.closeOpened();
      await session.fedcm.setSettings(defaults);
      await session.fedcm.resetState();
    });
    afterAll(async () => {
      await session?.browser.close();
      server.close();
    });
    const it = (title, run) =>
      test(title, async () => {
        const tab = await session.newTab();
        await run(tab, tab.world, session);
      });
    declare(it, name);
  });
}

/** For a test that needs browsers of its own. `start` may be called again after a close, for a restart. */
export async function withOwnBrowser(name, run) {
  const server = await startServer();
  const sessions = [];
  try {
    await run(async (options) => sessions[sessions.push(await Session.start(name, server, options)) - 1], server);
  } finally {
    for (const { browser } of sessions) await browser.close().catch(() => {});
    server.close();
  }
}
