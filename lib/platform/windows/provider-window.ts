import type { Tabs, WebNavigation } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import type { Caller, ProviderPageEnd } from '../../mediator/environment.ts';
import { TETHER_PORT } from '../../messages/ports.ts';
import { REMOVES_SCRIPTS_SILENTLY } from './by-browser.ts';
import { rememberProviderTab } from './left-open.ts';
import { openWebPage } from './open-window.ts';

/** Injected as source text. Closes the window if the background dies or the extension is removed. */
function tether(name: string): void {
  const { runtime } = Reflect.get(globalThis, 'chrome') as typeof browser;
  runtime.connect({ name }).onDisconnect.addListener(() => runtime.lastError ?? close());
  addEventListener('fedcm-mediator:tether', (event) => event.preventDefault());
}

/** Where a content script is not told of its removal, the page's own world has to notice. */
function watchTether(): void {
  const isTethered = () => !dispatchEvent(new Event('fedcm-mediator:tether', { cancelable: true }));
  // After a quick navigation this can land in a document whose own injection is still to come.
  if (!isTethered()) return;
  const timer = setInterval(() => {
    if (isTethered()) return;
    clearInterval(timer);
    close();
  }, 1000);
}

function injectTether(tabId: number): Promise<unknown> {
  const inject = (script: object) =>
    browser.scripting.executeScript({ target: { tabId }, injectImmediately: true, ...script } as never);
  return Promise.all([
    inject({ func: tether, args: [TETHER_PORT] }),
    REMOVES_SCRIPTS_SILENTLY && inject({ func: watchTether, world: 'MAIN' }),
  ]);
}

const windows = new Set<ProviderWindow>();

/** A provider's login or continuation page, in a window opened for one request. */
export class ProviderWindow {
  readonly #end = Promise.withResolvers<ProviderPageEnd>();
  readonly #kind: 'login' | 'continuation';
  readonly #origin: string;
  readonly #tabId: Promise<number | undefined>;

  constructor(rpTab: Tabs.Tab, kind: 'login' | 'continuation', url: string, idpOrigin: string) {
    this.#kind = kind;
    this.#origin = idpOrigin;
    windows.add(this);
    browser.webNavigation.onDOMContentLoaded.addListener(this.#onLoaded);
    this.#tabId = openWebPage(rpTab, url, true).then(
      (id) => {
        if (id !== undefined) rememberProviderTab(id, true);
        return id;
      },
      (error) => void this.#end.reject(error),
    );
  }

  get ended(): Promise<ProviderPageEnd> {
    return this.#end.promise.finally(() => this.close());
  }

  /** Also makes the page the active tab there, if it is to be `shown`: the user may have opened others beside it. */
  async findWindow(shown = false): Promise<number | undefined> {
    const id = await this.#tabId;
    if (id === undefined || !windows.has(this)) return undefined;
    return (await (shown ? browser.tabs.update(id, { active: true }) : browser.tabs.get(id)).catch(ignore))?.windowId;
  }

  #onLoaded = async ({ tabId, frameId }: WebNavigation.OnDOMContentLoadedDetailsType) => {
    if (frameId === 0 && tabId === (await this.#tabId)) await injectTether(tabId).catch(ignore);
  };

  static async #inTab(tabId: number): Promise<ProviderWindow | undefined> {
    for (const window of windows) if ((await window.#tabId) === tabId) return window;
    return undefined;
  }

  /** Only the window that was opened for the request may end it, and only while on the provider's origin. */
  static async endFromPage(tabId: number, caller: Caller, end: ProviderPageEnd): Promise<boolean> {
    const window = await ProviderWindow.#inTab(tabId);
    if (!window || ![caller.origin, ...caller.ancestors].every((origin) => origin === window.#origin)) return false;
    if (end.by === 'resolve' && window.#kind !== 'continuation') return false;
    window.#end.resolve(end);
    return true;
  }

  static async onTabRemoved(tabId: number, lastWords: (origin: string) => Promise<void>): Promise<void> {
    const window = await ProviderWindow.#inTab(tabId);
    if (!window) return;
    await lastWords(window.#origin);
    window.#end.resolve({ by: 'user' });
  }

  /** Closes the tab alone: the user may have opened others beside it. */
  close(): void {
    if (!windows.delete(this)) return;
    browser.webNavigation.onDOMContentLoaded.removeListener(this.#onLoaded);
    void this.#tabId.then(async (id) => {
      if (id === undefined) return;
      await browser.tabs.remove(id).catch(ignore);
      rememberProviderTab(id, false);
    });
  }
}
