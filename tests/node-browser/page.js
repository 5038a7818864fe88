// A tab and its frames, with the part of Puppeteer's interface that scenarios use.
import { EventEmitter } from 'node:events';
import { createWindow } from './window.js';

/** Shorter than a browser's 5 s, which no test needs to wait out. */
const ACTIVATION_MS = 1000;

class Frame {
  #window;
  #ports = [];
  #activeUntil = 0;
  children = [];

  /** `attributes` are those of the frame's element. */
  constructor(page, parent, attributes = {}) {
    Object.assign(this, { page, parent, attributes, id: parent ? page.nextFrameId++ : 0, url: 'about:blank' });
  }

  get origin() {
    return new URL(this.url).origin;
  }

  /** From the top frame down to this one. */
  get chain() {
    return [...(this.parent?.chain ?? []), this];
  }

  async goto(target) {
    const { page } = this;
    const { url, headers, text } = await page.browser.load(this, target, this.parent ? 'sub_frame' : 'main_frame');
    if (page.isClosed()) return;
    this.unload();
    Object.assign(this, { url, headers });
    this.#window = createWindow(url, page.browser.contentScripts(), {
      hasActivation: () => Date.now() < this.#activeUntil,
      isHidden: () => page.isHidden,
      connect: () => this.#ports[this.#ports.push(page.browser.connect(this)) - 1],
      navigate: (next) => void this.goto(next),
      fetch: (next) => page.browser.load(this, next, 'xmlhttprequest').then(() => {}),
      print: (line) => page.emit('console', { text: () => line }),
      close: () => void setTimeout(() => page.close()),
    });
    for (const [, source] of text.matchAll(/<script>(.*?)<\/script>/gs)) this.#window.run(source);
  }

  unload() {
    for (const child of this.children.splice(0)) child.unload();
    for (const port of this.#ports.splice(0)) port.disconnect();
    this.#window?.unload();
    this.#activeUntil = 0;
  }

  tell(type) {
    this.#window.run(`dispatchEvent(new Event('${type}'))`);
  }

  activate() {
    this.#activeUntil = Date.now() + ACTIVATION_MS;
  }

  /** As under Puppeteer, evaluated script has user activation. */
  async evaluate(code, ...args) {
    this.activate();
    const source = typeof code === 'string' ? code : `(${code})(...${JSON.stringify(args)})`;
    return structuredClone(await this.#window.run(source));
  }

  /** In place of an `<iframe>`, since these documents have no elements. */
  async addFrame(url, attributes) {
    const child = new Frame(this.page, this, attributes);
    this.children.push(child);
    await child.goto(url);
    return child;
  }
}

export class Page extends EventEmitter {
  nextFrameId = 1;
  isHidden = false;
  #main = new Frame(this);
  #isClosed = false;
  mouse = { click: async () => this.#main.activate() };

  constructor(browser, tabId) {
    super();
    Object.assign(this, { browser, tabId });
  }

  mainFrame = () => this.#main;
  url = () => this.#main.url;
  goto = (url) => this.#main.goto(url);
  reload = () => this.goto(this.url());
  evaluate = (...args) => this.#main.evaluate(...args);
  isClosed = () => this.#isClosed;
  bringToFront = async () => this.setHidden(false);

  setHidden(isHidden) {
    if (isHidden === this.isHidden) return;
    this.isHidden = isHidden;
    for (const frame of this.frames()) frame.tell('visibilitychange');
  }

  frames(from = this.#main) {
    return [from, ...from.children.flatMap((child) => this.frames(child))];
  }

  async close() {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#main.unload();
    this.emit('close');
  }
}
