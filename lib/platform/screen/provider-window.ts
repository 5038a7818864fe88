/**
 * A provider's login or continuation page, in a window opened for one request. Each page in it is tethered: it
 * holds a port to the background, and closes its window if the background dies or the extension is removed.
 */
import type { Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { TETHER_PORT } from '../../shared/messages/ports.ts';
import { type BackgroundKind, IS_FIREFOX, type LeftoversRecord, listen } from '../runtime/index.ts';
import type { ProviderWindow } from '../ui/index.ts';
import { openWebPage, raiseWindow } from './open-window.ts';
import { closeUnlisted, forgetOnceClosed } from './recently-closed.ts';

/** Injected as source text, as a content script. It also answers the event that `watchTether` sends. */
function tether(name: string): void {
  const { runtime } = globalThis.chrome;
  runtime.connect({ name }).onDisconnect.addListener(() => runtime.lastError ?? close());
  addEventListener('fedcm-mediator:tether', (event) => event.preventDefault());
}

/**
 * Injected as source text, into the page's own world. Firefox removes an extension's content scripts without
 * telling them (https://bugzil.la/1223425), so this closes the window once `tether` no longer answers.
 */
function watchTether(): void {
  const isTethered = () => !dispatchEvent(new Event('fedcm-mediator:tether', { cancelable: true }));
  // After a quick navigation this can land in the next document, which has no tether yet and will get its own.
  if (!isTethered()) return;
  const timer = setInterval(() => {
    if (isTethered()) return;
    clearInterval(timer);
    close();
  }, 1000);
}

function injectTether(tabId: number): Promise<unknown> {
  const where = { target: { tabId }, injectImmediately: true };
  return Promise.all([
    browser.scripting.executeScript({ ...where, func: tether, args: [TETHER_PORT] }),
    IS_FIREFOX && browser.scripting.executeScript({ ...where, func: watchTether, world: 'MAIN' }),
  ]);
}

export function openProviderWindow(
  kind: BackgroundKind,
  leftovers: LeftoversRecord,
  rpTab: Tabs.Tab,
  url: string,
): ProviderWindow {
  const stopListening = listen(browser.webNavigation.onDOMContentLoaded, async ({ tabId, frameId }) => {
    if (frameId === 0 && tabId === (await ownTabId)) await injectTether(tabId).catch(ignore);
  });
  const opening = openWebPage(kind, rpTab, url, true).then((id) => {
    if (id !== undefined) leftovers.note('providerTabs', id, true);
    forgetOnceClosed({ id, incognito: rpTab.incognito }, url);
    return id;
  });
  const ownTabId = opening.catch(ignore);

  async function windowOf(getTab: (id: number) => Promise<Tabs.Tab>): Promise<number | undefined> {
    const id = await ownTabId;
    return id === undefined ? undefined : (await getTab(id).catch(ignore))?.windowId;
  }

  // The user may have opened other tabs in the window. So `raise` also activates our tab, and `close` closes only it.
  return {
    tabId: opening,
    findWindow: () => windowOf((id) => browser.tabs.get(id)),
    raise: async () => raiseWindow(await windowOf((id) => browser.tabs.update(id, { active: true }))),
    close() {
      stopListening();
      void ownTabId.then(async (id) => {
        if (id === undefined) return;
        await closeUnlisted(id);
        leftovers.note('providerTabs', id, false);
      });
    },
  };
}
