/** All that a wake-up for an unrelated response does not need. `background.ts` loads it on first use. */
import { browser } from 'wxt/browser';
import { delay } from '../async/timers.ts';
import { applySettings } from './apply-settings.ts';
import { DialogWindow } from './dialog-window.ts';
import { ignore } from './extension.ts';
import { responsesApplied } from './login-headers.ts';
import { forgetTabSlot } from './page-port.ts';
import { ProviderWindow } from './provider-window.ts';
import { RequestUi } from './request-ui.ts';
import { callsStarted } from './starting-calls.ts';
import { getStoredProfiles } from './stores.ts';

export { runCommand } from './commands.ts';
export { streamLog } from './log.ts';
export { applyLoginHeaders } from './login-headers.ts';
export { servePage } from './page-port.ts';
export { forgetPrivateState } from './stores.ts';
export { applySettings };

const LAST_CALL_WAIT_MS = 500;

export const connectDialog = DialogWindow.connect;

export async function onFirstStart(): Promise<void> {
  // Content scripts have no use for stored state, and a compromised page's process should not get it.
  const setAccessLevel = Reflect.get(browser.storage.local, 'setAccessLevel');
  await Promise.resolve(setAccessLevel?.call(browser.storage.local, { accessLevel: 'TRUSTED_CONTEXTS' })).catch(ignore);
  // Reading the profiles drops what was cleared when the browser last closed.
  await Promise.all([applySettings(), getStoredProfiles()]);
}

export function onTabRemoved(tabId: number, windowId: number): void {
  forgetTabSlot(tabId);
  RequestUi.onTabRemoved(tabId);
  DialogWindow.onTabRemoved(windowId);
  void ProviderWindow.onTabRemoved(tabId, async (origin) => {
    // Pages call `window.close()` right after `resolve()` or a login, so the tab can be gone before that is served.
    await delay(LAST_CALL_WAIT_MS);
    await Promise.all([callsStarted(tabId), responsesApplied([origin])]);
  });
}
