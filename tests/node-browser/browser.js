// The tabs of the Node browser, and what their documents ask of it: loads, content scripts and ports.
import { isSameSiteWithAll, siteHost } from '../../lib/shared/policy/sites.ts';
import { clearsCookies } from '../../lib/shared/protocol/login-headers.ts';
import { Page } from './page.js';

export class Browser {
  #pages = new Map();
  #lastTabId = 0;
  #network;
  #cookies;
  #extension;

  constructor(network, cookies, extension) {
    this.#network = network;
    this.#cookies = cookies;
    this.#extension = extension;
  }

  pages = () => [...this.#pages.values()];
  pageOf = (tabId) => this.#pages.get(tabId);
  frameOf = (tabId, frameId) =>
    this.pageOf(tabId)
      ?.frames()
      .find(({ id }) => id === frameId);
  contentScripts = () => this.#extension.contentScripts;

  newPage() {
    const page = new Page(this, ++this.#lastTabId);
    this.#pages.set(page.tabId, page);
    return page.on('close', () => {
      this.#pages.delete(page.tabId);
      this.#extension.core.onTabRemoved(page.tabId);
    });
  }

  /** A request of a page's own. Only a first party has cookies. */
  async load(frame, target, type) {
    const asker = type === 'xmlhttprequest' ? frame : frame.parent;
    const clients = asker?.chain.map(({ origin }) => origin) ?? [];
    const { url, response } = await this.#network.follow(new URL(target).href, async (hopUrl) => {
      const isFirstParty = isSameSiteWithAll(new URL(hopUrl).origin, clients);
      const cookie = isFirstParty && (await this.#cookies.headerFor(hopUrl));
      const hop = await this.#network.send(hopUrl, { headers: cookie ? { cookie } : {} });
      if (isFirstParty && clearsCookies(hop.rawHeaders)) this.#cookies.clear(siteHost(hopUrl));
      if (isFirstParty) await this.#cookies.receive(hopUrl, hop.rawHeaders);
      const details = { url: hopUrl, type, tabId: frame.page.tabId, frameId: frame.id, clients };
      this.#extension.core.applyLoginHeaders(details, hop.rawHeaders);
      return hop;
    });
    return { url, headers: response.headers, text: await response.text() };
  }

  /** The content script's end of a port to the background. As in a browser, messages are copied and arrive later. */
  connect(frame) {
    const listeners = [];
    let isOpen = true;
    const later = (deliver, message) => void setImmediate(deliver, JSON.parse(JSON.stringify(message)));
    const served = this.#extension.core.servePage({
      sender: {
        tab: { id: frame.page.tabId, active: true, incognito: false },
        frameId: frame.id,
        origin: frame.origin,
      },
      postMessage: (message) => later((copy) => isOpen && listeners.map((listener) => listener(copy)), message),
    });
    return {
      onMessage: { addListener: (listener) => listeners.push(listener) },
      onDisconnect: { addListener() {} },
      postMessage: (message) => later(served.receive, message),
      disconnect() {
        isOpen = false;
        setImmediate(served.end);
      },
    };
  }
}
