/**
 * `background.js`, which the browser runs each time that it wakes the background, as most page loads do.
 * It listens for every event, and loads the much larger `core.js` only for those that need it.
 */

import type { Runtime, Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { optional } from '../../shared/async/optional.ts';
import { OPEN_PROMPT_COMMAND } from '../../shared/messages/notice.ts';
import { DIALOG_PORT, LOG_PORT, PAGE_PORT, PANEL_PORT, TETHER_PORT } from '../../shared/messages/ports.ts';
import type { StorageArea } from '../../state/records.ts';
import type { Core } from '../core/index.ts';
import { watchResponses } from '../responses/index.ts';
import { IS_FIREFOX, isOwnPage, readBackgroundKind, readLeftovers, sessionAreaOf } from '../runtime/index.ts';
import { runCoreScript } from './core-script.ts';
import { stayAwakeAfterNavigations } from './stay-awake.ts';
import { createTellAwake } from './tell-awake.ts';
import { tendDaily } from './tend-daily.ts';
import { welcome } from './welcome.ts';

type LoadCore = () => Promise<Core>;

function onConnect(port: Runtime.Port, core: LoadCore, tellAwake: (port: Runtime.Port) => void): void {
  // Chromium logs an error that nobody has read.
  port.onDisconnect.addListener(() => browser.runtime.lastError);
  if (port.name === PAGE_PORT) {
    tellAwake(port);
    const page = core().then(
      ({ servePage }) => servePage(port),
      // The core did not load. Closing the port fails the page's call, which would otherwise wait for ever.
      () => void port.disconnect(),
    );
    port.onMessage.addListener((message) => page.then((session) => session?.receive(message)));
    port.onDisconnect.addListener(() => page.then((session) => session?.end()));
  } else if (port.name === DIALOG_PORT && isOwnPage(port.sender)) {
    void core().then(({ connectDialog }) => connectDialog(port));
  } else if ((port.name === LOG_PORT || port.name.startsWith(PANEL_PORT)) && isOwnPage(port.sender)) {
    void core().then(({ serveLogPort }) => serveLogPort(port));
  } else if (port.name !== TETHER_PORT) port.disconnect();
}

/** Only the Chromium build sets headers by rules, which outlive the background that added them. */
const hasHeaderRules = async () => !IS_FIREFOX && (await browser.declarativeNetRequest.getSessionRules()).length > 0;

/** Loads the core if this is the first background since the browser started, or if the last left something behind. */
async function takeOverIfNeeded(session: StorageArea, core: LoadCore): Promise<void> {
  const [left, hasRules] = await Promise.all([readLeftovers(session), hasHeaderRules()]);
  const isTidy = left && left.providerTabs.length + left.badgedTabs.length === 0 && !hasRules;
  if (!isTidy) await (await core()).takeOver(left);
}

export function startBackground(): void {
  const kind = readBackgroundKind();
  const session = sessionAreaOf(kind);
  let loading: Promise<Core> | undefined;
  const core: LoadCore = () => {
    loading ??= runCoreScript().then(() => startFedcmCore(watcher));
    return loading;
  };
  // Its listeners come first, so that a waking background sees a header before the call that followed it.
  const watcher = watchResponses(kind, session, async (...response) => (await core()).applyLoginHeaders(...response));
  // A service worker may later import only the scripts that it imported while it was being installed.
  if (!IS_FIREFOX) addEventListener('install', core);
  void optional(stayAwakeAfterNavigations);

  const tellAwake = createTellAwake();
  browser.runtime.onConnect.addListener((port) => onConnect(port, core, tellAwake));
  browser.runtime.onMessage.addListener((message: unknown, sender: Runtime.MessageSender) =>
    isOwnPage(sender) ? core().then(({ runCommand }) => runCommand(message)) : undefined,
  );
  browser.tabs.onRemoved.addListener((tabId) => {
    watcher.forgetTab(tabId);
    void loading?.then(({ onTabRemoved }) => onTabRemoved(tabId));
  });
  // Chromium ends its incognito background, state and all, with the last incognito window.
  if (IS_FIREFOX)
    browser.windows.onRemoved.addListener(async () => {
      if (!(await browser.windows.getAll()).some(({ incognito }) => incognito)) await (await core()).forgetPrivate();
    });

  async function onCommand(command: string, tab?: Tabs.Tab): Promise<void> {
    if (command === OPEN_PROMPT_COMMAND && tab?.id !== undefined) await (await core()).openPrompt(tab.id);
  }
  const applySettings = async () => (await core()).applySettings();
  void optional(() => browser.commands.onCommand.addListener(onCommand));
  void optional(() => browser.permissions.onAdded.addListener(applySettings));
  void optional(() => browser.permissions.onRemoved.addListener(applySettings));
  void optional(() => browser.runtime.onStartup.addListener(applySettings));
  void optional(() => browser.runtime.onInstalled.addListener((details) => welcome(kind, details)));

  void takeOverIfNeeded(session, core);
  tendDaily(session, async () => (await core()).tendProfiles());
}
