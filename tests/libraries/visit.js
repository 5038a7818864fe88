// A user's visit to a page. The three kinds take the same steps, and differ in what becomes of the page's FedCM calls.
import { expect } from 'vitest';
import { hasBox, pointAtNotice, waitForNotice } from '../harness/notice.js';
import { click } from '../harness/pages.js';

/** Without the extension. The page makes no call, so there is nothing to wait for or to press. */
export class PlainVisit {
  #errors = [];

  /** `onLook` is given the label of each `look`, and what the page was like then. */
  constructor({ page, world, session, onLook }) {
    Object.assign(this, { page, world, session, onLook });
    // These include the errors of content scripts, which the page's own listeners may not get.
    page.on('pageerror', ({ message }) => this.#errors.push(message));
  }

  async load(query) {
    await this.page.goto(`${this.world.rp}/?${new URLSearchParams(query)}`);
  }

  /** Loads the page, and has it call from a script in its <head>. */
  loadAndCall() {
    return this.load();
  }

  async call() {}
  async waitForCall() {}
  async clickCard() {}
  async closeCard() {}

  /** Lets the page finish what it has put off to a timer or to the next frame. */
  settle() {
    return this.page.evaluate(async () => {
      for (const wait of [setTimeout, requestAnimationFrame, setTimeout]) await new Promise((done) => wait(done));
    });
  }

  until(expression) {
    return expect.poll(() => this.page.evaluate(expression), { message: expression }).toBeTruthy();
  }

  click(selector) {
    return click(this.page, selector);
  }

  async look(label) {
    await this.settle();
    this.onLook(label, { ...(await this.page.evaluate('look()')), errors: this.#errors.splice(0) });
  }
}

/** The provider is logged out, so the first call waits out its rejection delay, with a box and no card. */
export class PendingVisit extends PlainVisit {
  #hasCalled = false;

  load(query) {
    return super.load({ configURL: `${this.world.idp}/config.json`, ...query });
  }

  async loadAndCall() {
    await this.load({ early: '' });
    this.#hasCalled = true;
    await this.waitForCall();
  }

  async call() {
    if (!this.#hasCalled) await this.page.evaluate('signIn()');
    this.#hasCalled = true;
    await this.waitForCall();
  }

  waitForCall() {
    return expect.poll(() => hasBox(this.page), { message: 'the box' }).toBe(true);
  }
}

/** Each call gets a card. A press on it must reach the extension, and ends the call. */
export class CardVisit extends PendingVisit {
  async call() {
    await expect.poll(() => hasBox(this.page), { message: 'the box of the call before' }).toBe(false);
    await this.page.evaluate('signIn()');
    await this.waitForCall();
  }

  waitForCall() {
    return waitForNotice(this.page);
  }

  /** Opens the prompt's window, and dismisses that. */
  async clickCard() {
    await waitForNotice(this.page);
    await this.page.mouse.click(...(await pointAtNotice(this.page)));
    const windowId = async () => (await this.session.command('getDialogs'))[0]?.windowId;
    await expect.poll(windowId, { message: 'the window that the card opens' }).toBeDefined();
    await this.session.fedcm.waitForDialog();
    await this.session.fedcm.cancelDialog();
    await this.#waitForEnd();
    await this.session.expectNothingLeft();
    await this.page.bringToFront();
  }

  async closeCard() {
    await waitForNotice(this.page);
    await this.page.mouse.click(...(await pointAtNotice(this.page, 'close')));
    await this.#waitForEnd();
  }

  async #waitForEnd() {
    await expect
      .poll(() => this.page.evaluate('outcomes.pop()'), { message: 'the end of the call' })
      .toBe('NetworkError');
  }
}
