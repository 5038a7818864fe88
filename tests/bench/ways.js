import { setTimeout as sleep } from 'node:timers/promises';
import { poll } from '../../dist/lib/shared/async/poll.js';
import { Background } from '../harness/background.js';
import { launchPlain, launchWithExtension } from '../harness/launch.js';
import { nativeDriver } from '../harness/native-driver.js';
import { pointAtNotice } from '../harness/notice.js';
import { ALICE } from '../harness/world.js';
import { untilQuiet } from './machine.js';

const LATENCY_MS = 100;
const PAGE_TIMEOUT_MS = 20_000;

/** When the last of these entries of a page's timeline came. */
const painted = (...entries) => `new Promise((resolve) => {
  const read = () => {
    const times = ${JSON.stringify(entries)}.map((name) => performance.getEntriesByName(name)[0]?.startTime);
    if (times.includes(undefined)) setTimeout(read, 20);
    else resolve(performance.timeOrigin + Math.max(...times));
  };
  read();
})`;

/** The frame that first holds the chooser. A window's first frame reaches the screen later. */
const PAINTED = painted('AccountChooser', 'first-contentful-paint');
/** Looking any earlier would take the processor from what is being timed. */
const HANDS_OFF_MS = 1100;

/** Runs in the notice's world, and notes when the frame with the next card has been painted. */
function watchForCard() {
  globalThis.cardPainted = new Promise((resolve) => {
    chrome.runtime.onConnect.addListener((port) =>
      port.onMessage.addListener(
        ({ card }) => card && requestAnimationFrame(() => setTimeout(() => resolve(Date.now()))),
      ),
    );
  });
}

/** Runs in the notice's world too, since the page does not hear a click on the card. */
function watchForClick() {
  const { onFirstPress } = globalThis;
  globalThis.onFirstPress = (event) => {
    if (event.type === 'click') globalThis.clickedAt = Date.now();
    onFirstPress(event);
  };
}

/** One browser with one tab, with the extension or with Chromium's own FedCM. */
class Way {
  static async start(name, server, { extension = true, ...options } = {}) {
    const way = Object.assign(new Way(), { name, server, extension });
    Object.assign(
      way,
      extension
        ? await launchWithExtension(name, server.port, options)
        : { browser: await launchPlain(name, server.port, options) },
    );
    way.page = await way.browser.newPage();
    if (extension) {
      way.background = new Background(name, way.browser);
      await way.fedcm.setSettings({ rejectionDelay: false, cooldowns: false });
    } else if (name === 'chromium') way.fedcm = await nativeDriver(way.page);
    return way;
  }

  async pageAt(path) {
    const found = await poll(PAGE_TIMEOUT_MS, async () => {
      for (const page of await this.browser.pages())
        if ((await page.evaluate('location.pathname + location.search').catch(() => '')) === path) return page;
    });
    if (!found) throw new Error(`No page at ${path} opened in ${this.name}.`);
    return found;
  }

  /** A new RP, and providers that are logged in and have been talked to before. */
  async visit(providerCount = 1, latency = LATENCY_MS) {
    const world = this.server.newWorld();
    world.latency = latency;
    const idps = Array.from({ length: providerCount }, (_, index) => world.origin(`idp${index}`));
    for (const idp of idps) {
      world.accounts([{ ...ALICE, picture: `${idp}/face.png` }], idp);
      await this.page.goto(`${idp}/session?next=${world.rp}`);
    }
    this.providers = idps.map((idp) => ({ configURL: `${idp}/config.json`, clientId: 'client' }));
  }

  async #rest(cold) {
    await untilQuiet();
    if (cold) await this.background.sleep().then(untilQuiet);
  }

  get = (mediation, mode) =>
    `navigator.credentials.get(${JSON.stringify({ identity: { providers: this.providers, mode }, mediation })})`;

  /** From get() to the painted chooser, or to Chromium's dialog event. Then it signs in. */
  async timeChooser({ cold = false } = {}) {
    await this.#rest(cold);
    const started = await this.page.evaluate(`{ const now = Date.now(); track(${this.get('required')}); now }`);
    return (await this.#signInWhenShown()) - started;
  }

  /** The same from a real click on a button of the site, which makes a call in active mode. */
  async timeButton({ cold = false } = {}) {
    await this.page.evaluate(`{
      document.body.innerHTML = '<button style="position: fixed; inset: 0">Sign in</button>';
      document.body.firstChild.onclick = () => {
        window.clickedAt = Date.now();
        track(${this.get('optional', 'active')});
      };
    }`);
    await this.page.mouse.move(100, 100);
    await this.#rest(cold);
    await this.page.mouse.down();
    await this.page.mouse.up();
    return (await this.#signInWhenShown()) - (await this.page.evaluate('clickedAt'));
  }

  /** Resolves to when the chooser was shown. */
  async #signInWhenShown() {
    await sleep(HANDS_OFF_MS);
    await this.fedcm.waitForDialog();
    const shown = this.extension
      ? await (await this.pageAt('/dialog.html')).evaluate(PAINTED)
      : this.fedcm.shown.at(-1).at;
    await this.fedcm.selectAccount(0);
    await this.page.evaluate('calls.at(-1)');
    return shown;
  }

  async #inContentScripts(func) {
    return (await this.pageAt('/automation.html')).evaluate(`(async ({ tabs, scripting }) => {
      const { id } = (await tabs.query({})).find(({ url }) => url === ${JSON.stringify(this.page.url())});
      return (await scripting.executeScript({ target: { tabId: id }, func: ${func} }))[0].result;
    })(globalThis.browser ?? chrome)`);
  }

  /** From get() to the painted notice, and from a click on that to the painted chooser. Then it signs in. */
  async timeNotice() {
    await this.#inContentScripts(watchForCard);
    await this.#rest();
    const started = await this.page.evaluate(`{ const now = Date.now(); track(${this.get('required')}); now }`);
    await sleep(HANDS_OFF_MS);
    const shown = await this.#inContentScripts(() => globalThis.cardPainted);
    await this.#inContentScripts(watchForClick);
    await this.page.mouse.click(...(await pointAtNotice(this.page)));
    await sleep(HANDS_OFF_MS);
    const opened = await (await this.pageAt('/dialog.html')).evaluate(PAINTED);
    await this.fedcm.selectAccount(0);
    await this.page.evaluate('calls.at(-1)');
    return { notice: shown - started, chooser: opened - (await this.#inContentScripts(() => globalThis.clickedAt)) };
  }

  /** From get() to the token. An explicit sign-in must come first, since Chromium's cooldown cannot be lifted. */
  async timeSilent({ cold = false } = {}) {
    await this.#rest(cold);
    const time = await this.page.evaluate(
      `{ const start = performance.now(); ${this.get('silent')}.then(() => performance.now() - start) }`,
    );
    // Its notice would close during some later sample.
    if (this.extension) await sleep(600).then(async () => (await this.pageAt('/dialog.html')).close());
    return time;
  }

  /** Runs `run(api, ...args)` in the driver's page. */
  async inExtension(run, ...args) {
    this.control ??= await this.pageAt('/automation.html');
    return this.control.evaluate(`(${run})(globalThis.browser ?? chrome, ...${JSON.stringify(args)})`);
  }

  async command(message) {
    const { result, error } = await this.inExtension(({ runtime }, sent) => runtime.sendMessage(sent), message);
    if (error) throw new Error(error);
    return result;
  }
}

/** `list` holds a browser's name and options for each way. */
export async function withWays(server, list, run) {
  const ways = [];
  try {
    for (const [name, options] of list) ways.push(await Way.start(name, server, options));
    return await run(...ways);
  } finally {
    for (const { browser } of ways) await browser.close();
  }
}
