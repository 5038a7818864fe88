/** Joins the other folders into all that a wake-up for an unrelated response does not need. */
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import { delay } from '../../async/timers.ts';
import { callsIdentified } from '../callers/index.ts';
import { clearAfterKilledBackground } from '../requests/index.ts';
import { adoptWatcher, type Watcher } from '../responses/index.ts';
import { forgetTabLists, type LeftBehind } from '../runtime/index.ts';
import {
  applyLoginHeaders,
  applySettings,
  forgetPrivateState,
  getStoredProfiles,
  responsesApplied,
  streamLog,
} from '../stored/index.ts';
import { closeLeftOpen, DialogWindow, endReport, ProviderWindow, RequestUi } from '../windows/index.ts';
import { runCommand } from './commands.ts';
import { forgetTabSlot, servePage } from './page-port.ts';

const LAST_CALL_WAIT_MS = 500;

async function onFirstStart(): Promise<void> {
  // Content scripts have no use for stored state, and a compromised page's process should not get it.
  const setAccessLevel = Reflect.get(browser.storage.local, 'setAccessLevel');
  await Promise.resolve(setAccessLevel?.call(browser.storage.local, { accessLevel: 'TRUSTED_CONTEXTS' })).catch(ignore);
  // Reading the profiles drops what was cleared when the browser last closed.
  await Promise.all([applySettings(), getStoredProfiles()]);
}

async function takeOver(left: LeftBehind | undefined): Promise<void> {
  closeLeftOpen(left);
  await Promise.all([clearAfterKilledBackground(), left ? undefined : onFirstStart()]);
}

function onTabRemoved(tabId: number, windowId: number): void {
  forgetTabLists(tabId);
  forgetTabSlot(tabId);
  RequestUi.onTabRemoved(tabId);
  endReport(tabId);
  DialogWindow.onTabRemoved(windowId);
  void ProviderWindow.onTabRemoved(tabId, async (origin) => {
    // Pages call `window.close()` right after `resolve()` or a login, so the tab can be gone before that is served.
    await delay(LAST_CALL_WAIT_MS);
    await Promise.all([callsIdentified(tabId), responsesApplied([origin])]);
  });
}

export function startCore(watcher: Watcher) {
  adoptWatcher(watcher);
  return {
    applyLoginHeaders,
    applySettings,
    connectDialog: DialogWindow.connect,
    forgetPrivateState,
    onTabRemoved,
    openPrompt: (tabId: number) => RequestUi.ofTab(tabId)?.openPrompt(),
    runCommand,
    servePage,
    streamLog,
    takeOver,
  };
}

export type Core = ReturnType<typeof startCore>;

declare global {
  /** Set by `core.js`, for the starting script to call. */
  var startFedcmCore: typeof startCore;
}
