/**
 * The script that the browser runs on each wake-up, which most page loads cause. It listens for every event,
 * and loads the core only for those that need it.
 */
import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { OPEN_PROMPT_COMMAND } from '../../messages/notice.ts';
import { DIALOG_PORT, LOG_PORT, PAGE_PORT, TETHER_PORT } from '../../messages/ports.ts';
import type { Core } from '../core/index.ts';
import { watchResponses } from '../responses/index.ts';
import { forgetTabLists, isOwnPage, readLeftBehind, SERVES_EVERY_PROFILE } from '../runtime/index.ts';
import { startup } from './by-browser.ts';
import { welcome } from './welcome.ts';

type LoadCore = () => Promise<Core>;

function onConnect(port: Runtime.Port, core: LoadCore): void {
  port.onDisconnect.addListener(() => browser.runtime.lastError);
  if (port.name === PAGE_PORT) {
    const page = core().then(
      ({ servePage }) => servePage(port),
      // The call then fails, where it would have waited for ever.
      () => void port.disconnect(),
    );
    port.onMessage.addListener((message) => page.then((session) => session?.receive(message)));
    port.onDisconnect.addListener(() => page.then((session) => session?.end()));
  } else if (port.name === DIALOG_PORT && isOwnPage(port.sender)) {
    void core().then(({ connectDialog }) => connectDialog(port));
  } else if (port.name === LOG_PORT && isOwnPage(port.sender)) {
    void core().then(({ streamLog }) => streamLog(port));
  } else if (port.name !== TETHER_PORT) port.disconnect();
}

async function takeOverIfNeeded(core: LoadCore): Promise<void> {
  const [left, hasRules] = await Promise.all([readLeftBehind(), startup.hasRules()]);
  const isTidy = left && left.providerTabs.length + left.badgedTabs.length === 0 && !hasRules;
  if (!isTidy) await (await core()).takeOver(left);
}

export function startBackground(): void {
  let loading: Promise<Core> | undefined;
  const core: LoadCore = () => {
    loading ??= startup.runCoreScript().then(() => startFedcmCore(watcher));
    return loading;
  };
  // First, so that on waking a header is seen before the call that followed it.
  const watcher = watchResponses(async (...response) => (await core()).applyLoginHeaders(...response));
  startup.prepare(core);

  browser.runtime.onConnect.addListener((port) => onConnect(port, core));
  browser.runtime.onMessage.addListener((message: unknown, sender: Runtime.MessageSender) =>
    isOwnPage(sender) ? core().then(({ runCommand }) => runCommand(message)) : undefined,
  );
  browser.tabs.onRemoved.addListener((tabId, { windowId }) => {
    forgetTabLists(tabId);
    void loading?.then(({ onTabRemoved }) => onTabRemoved(tabId, windowId));
  });
  if (SERVES_EVERY_PROFILE) browser.windows.onRemoved.addListener(async () => (await core()).forgetPrivateState());

  browser.commands.onCommand.addListener(async (command, tab) => {
    if (command === OPEN_PROMPT_COMMAND && tab?.id !== undefined) await (await core()).openPrompt(tab.id);
  });

  const applySettings = async () => (await core()).applySettings();
  browser.permissions.onAdded.addListener(applySettings);
  browser.permissions.onRemoved.addListener(applySettings);
  browser.runtime.onStartup.addListener(applySettings);
  browser.runtime.onInstalled.addListener(welcome);

  void takeOverIfNeeded(core);
}
