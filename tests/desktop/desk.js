// What a person at the screen sees and does.
import { mkdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY } from '../harness/suite.js';
import { launchOn } from './launch.js';
import { Screen } from './screen.js';
import { COLOURS, startSite } from './site.js';

const SCREENSHOTS = '.cache/screenshots';
/** The extension's own. */
export const OURS = { icon: 0x2456d6, badge: 0xffd35c, accent: 0x2050c8, light: 0xffffff, dark: 0x202124 };

export const until = (find, timeout = 30_000) => vi.waitUntil(find, { timeout, interval: 60 });

/** Waits until what `find` sees has stopped moving. */
export function steady(find) {
  let last;
  return until(async () => {
    await sleep(120);
    const [before, found] = [last, find()];
    last = JSON.stringify(found);
    return last === before && found;
  });
}

export class Desk {
  static async start(name, { manager, launch = (screen) => launchOn(screen, name) } = {}) {
    const desk = Object.assign(new Desk(), { name, screen: await Screen.start(manager) });
    try {
      await launch(desk.screen);
      desk.main = (await until(async () => (await desk.screen.windows())[0], 90_000)).id;
    } catch (error) {
      await desk.screen.stop();
      throw error;
    }
    return desk;
  }

  /** The welcome tab takes the front when it is ready, so nothing may be typed before. */
  welcomed = () => until(async () => (await this.title()).startsWith('FedCM Mediator'), 90_000);

  async title(id = this.main) {
    return (await this.screen.windows()).find((window) => window.id === id)?.title ?? '';
  }

  async #enterAddress(url) {
    await this.screen.keys('ctrl+l');
    await sleep(200);
    await this.screen.type(url, 8);
    await this.screen.keys('alt+Return');
  }

  /** On a busy machine, a browser that has just started can lose what is typed in its address bar. */
  async openTab(url, hasLoaded) {
    await this.#enterAddress(url);
    await until(hasLoaded, 15_000).catch(async () => {
      await this.#enterAddress(url);
      await until(hasLoaded);
    });
  }

  /** Opens a new site in a new tab, with the user logged in to its provider or out of it, or with no `hasStatus`. */
  async visit({ query = '', accounts = ['alice'], hasStatus = true, site } = {}) {
    this.site = site ?? (await startSite());
    if (!site) onTestFinished(this.site.close);
    const { idp, origin, seen } = this.site;
    const loads = seen('ready').length;
    const page = `${origin}/?${query}`;
    this.site.startAt(hasStatus ? idp.sessionURL(accounts, page) : page);
    await this.openTab(`${origin}/start`, () => seen('ready').length > loads);
    await this.findPage();
    await this.screen.move({ x: this.page.left + 60, y: this.page.bottom - 40 });
    return this.site;
  }

  async findPage(colour = COLOURS.page) {
    this.page = await steady(() => this.screen.look().find(colour, {}, 100_000));
  }

  /** The card's bounds. Only it has our icon within a page. */
  notice = (surface = OURS.light) => {
    const picture = this.screen.look();
    const icon = picture.find(OURS.icon, { ...this.page, bottom: this.page.top + 180 }, 300);
    return icon && picture.find(surface, { ...this.page, left: icon.left - 20, bottom: icon.bottom + 20 }, 3000);
  };

  /** The icon has a little of the badge's colour. */
  badge = () => this.screen.look().find(OURS.badge, { top: this.page.top - 50, bottom: this.page.top }, 40);

  /** The dialog's main button. It has the provider's colour only once it takes input, and the icon is above it. */
  continueButton = () => {
    const picture = this.screen.look();
    const brand = picture.find(COLOURS.brand);
    return brand && picture.find(COLOURS.brand, { top: brand.bottom - 45 }, 2000);
  };

  otherWindows = async () => (await this.screen.windows()).filter(({ id }) => id !== this.main);

  /** The one window beside the browser's, once it has the focus. */
  frontWindow = () =>
    until(async () => {
      const [window, another] = await this.otherWindows();
      return !another && window?.id === (await this.screen.focusedWindow()) && window;
    });

  clickPage = () => this.screen.click({ x: this.page.left + 40, y: this.page.bottom - 30 });

  clickSiteButton = async () => this.screen.click(await steady(() => this.screen.look().find(COLOURS.button)));

  /** Clicks "Continue" in the dialog, which must be in front, and expects a sign-in that leaves nothing behind. */
  async finishSignIn() {
    await this.frontWindow();
    await this.screen.click(await steady(this.continueButton));
    await expect.poll(() => this.site.seen('result').at(-1)).toBe('chosen');
    await this.expectNothingShown();
  }

  async expectNothingShown() {
    await expect
      .poll(async () => [await this.otherWindows(), this.notice(), this.badge()])
      .toEqual([[], undefined, undefined]);
  }

  screenshot(title) {
    mkdirSync(SCREENSHOTS, { recursive: true });
    this.screen.look().save(`${SCREENSHOTS}/${this.name}-${title}.png`);
  }
}

/** Declares the same tests for each browser. They share a desk, until one fails. `npm test` leaves out `it.slow`. */
export function atEachDesk(declare) {
  describe.runIf(process.platform === 'linux').each(BROWSERS)('%s on a desktop', (name) => {
    let desk;
    async function start() {
      desk = await Desk.start(name);
      await desk.welcomed();
    }
    beforeAll(start, 200_000);
    afterEach(async ({ task }) => {
      if (task.result?.state !== 'fail') return;
      desk.screenshot(`failed-${task.name.replace(/\W+/g, '-').slice(0, 40)}`);
      await desk.screen.stop();
      await start();
    }, 200_000);
    afterAll(() => desk?.screen.stop());
    const add = (options) => (title, run) => test(title, options, () => run(desk, desk.screen));
    declare(Object.assign(add({}), { slow: add(FULL_ONLY) }), name);
  });
}
