// The parts that `createCore` takes from the browser, for the Node browser.
import { connectDirectives } from '../../lib/shared/policy/csp.ts';
import { declaredAllowlist, permissionsPolicyDenial } from '../../lib/shared/policy/permissions-policy.ts';

export function createCallers(browser) {
  const policyOf = ({ origin, headers, parent, attributes }) => ({
    origin,
    declared: declaredAllowlist(headers.get('permissions-policy') ?? undefined),
    container: parent && { allow: attributes.allow ?? '', srcOrigin: origin },
  });
  return {
    async identify({ tabId, frameId, origin }, { activation }) {
      // A page may have closed itself since it called.
      const chain = browser.frameOf(tabId, frameId)?.chain ?? [{ origin, headers: new Headers() }];
      return {
        origin,
        topOrigin: chain[0].origin,
        ancestors: chain.slice(0, -1).map((frame) => frame.origin),
        activation,
        policyDenial: permissionsPolicyDenial(chain.map(policyOf)),
        connectDirectives: connectDirectives(chain.at(-1).headers.get('content-security-policy') ?? ''),
        connectionAllowlists: chain
          .slice(-1)
          .filter(({ headers }) => headers.has('connection-allowlist'))
          .map(({ headers }) => ({ value: headers.get('connection-allowlist'), origin })),
      };
    },
    findClients: async ({ clients }) => clients,
    isHidden: async ({ tabId }) => browser.pageOf(tabId).isHidden,
    watchDocument() {},
  };
}

/** It draws nothing, and the user is on every tab. `windows` holds the dialogs and provider's windows that are open. */
export function createScreen(browser) {
  const windows = new Set();
  const nothing = () => {};
  let lastWindowId = 0;

  function openWindow(members, onClose = nothing) {
    const windowId = ++lastWindowId;
    const window = { ...members, windowId, findWindow: async () => windowId, raise: async () => {} };
    windows.add(window);
    return Object.assign(window, { close: () => windows.delete(window) && onClose() });
  }

  function openPage(url) {
    const page = browser.newPage();
    // The test may end, and close the network, while it loads.
    page.goto(url).catch((error) => page.isClosed() || Promise.reject(error));
    return page;
  }

  return {
    windows,
    openDialog: () => openWindow({ show: nothing, addPicture: nothing }),
    openProviderWindow(_, url) {
      const page = openPage(url);
      return openWindow({ tabId: Promise.resolve(page.tabId) }, () => setImmediate(() => page.close()));
    },
    openLink: (_, url) => void openPage(url),
    openNotice: () => ({ show: nothing, close: nothing }),
    setBadge: nothing,
    findShortcut: async () => '',
    activateTab: nothing,
    isTabActive: async () => true,
    watchNavigations: () => nothing,
    watchAttention(_, { onTabActive }) {
      queueMicrotask(() => onTabActive(true));
      return { expectFocus: nothing, stop: nothing };
    },
  };
}
