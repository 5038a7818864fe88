import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { defineBackground } from 'wxt/utils/define-background';
import { DIALOG_PORT, LOG_PORT, PAGE_PORT, TETHER_PORT } from '../lib/messages/ports.ts';
import { forgetDocumentPolicies } from '../lib/platform/document-policies.ts';
import { IS_FIREFOX, IS_INCOGNITO_BACKGROUND, isOwnUrl } from '../lib/platform/extension.ts';
import { clearLeftovers } from '../lib/platform/leftovers.ts';
import { observeResponses } from '../lib/platform/observe-responses.ts';
import { resetAllowance } from '../lib/platform/window-allowance.ts';

let loading: Promise<typeof import('../lib/platform/services.ts')> | undefined;

/** The import is bundled in; it only puts off evaluating the schemas and the public suffix list. */
function services() {
  loading ??= import('../lib/platform/services.ts');
  return loading;
}

/** A content script's sender has the URL of its web page. */
const isOwnPage = (sender?: Runtime.MessageSender) => sender?.id === browser.runtime.id && isOwnUrl(sender.url);

function onConnect(port: Runtime.Port): void {
  port.onDisconnect.addListener(() => browser.runtime.lastError);
  if (port.name === PAGE_PORT) {
    const page = services().then(({ servePage }) => servePage(port));
    port.onMessage.addListener((message) => page.then((session) => session?.receive(message)));
    port.onDisconnect.addListener(() => page.then((session) => session?.end()));
  } else if (port.name === DIALOG_PORT && isOwnPage(port.sender)) {
    void services().then(({ connectDialog }) => connectDialog(port));
  } else if (port.name === LOG_PORT && isOwnPage(port.sender)) {
    void services().then(({ streamLog }) => streamLog(port));
  } else if (port.name !== TETHER_PORT) port.disconnect();
}

export default defineBackground(() => {
  // First, so that on waking a header is seen before the call that followed it.
  observeResponses(async (...response) => (await services()).applyLoginHeaders(...response));
  browser.runtime.onConnect.addListener(onConnect);
  browser.runtime.onMessage.addListener((message: unknown, sender: Runtime.MessageSender) =>
    isOwnPage(sender) ? services().then(({ runCommand }) => runCommand(message)) : undefined,
  );

  browser.tabs.onRemoved.addListener((tabId, { windowId }) => {
    void forgetDocumentPolicies(tabId);
    resetAllowance(tabId);
    void loading?.then(({ onTabRemoved }) => onTabRemoved(tabId, windowId));
  });
  if (IS_FIREFOX) browser.windows.onRemoved.addListener(async () => (await services()).forgetPrivateState());

  const applySettings = async () => (await services()).applySettings();
  browser.permissions.onAdded.addListener(applySettings);
  browser.permissions.onRemoved.addListener(applySettings);
  browser.runtime.onStartup.addListener(applySettings);
  browser.runtime.onInstalled.addListener(({ reason }) => {
    if (reason !== 'install' || IS_INCOGNITO_BACKGROUND) return;
    // In a window of its own, so that it takes no page's place as the active tab.
    void browser.windows.create({
      url: browser.runtime.getURL('/welcome.html'),
      type: 'popup',
      width: 520,
      height: 600,
    });
  });

  void clearLeftovers().then(async (isFirstStart) => isFirstStart && (await services()).onFirstStart());
});
