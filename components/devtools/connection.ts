/** The panel's line to the background. It lets the background sleep, and is taken up again when that wakes. */
import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { type BackgroundToPanel, coreStartKey } from '../../lib/shared/messages/panel.ts';
import { PANEL_PORT } from '../../lib/shared/messages/ports.ts';
import { applyToLog, keepPrivateEntries } from '../options/log-store.ts';
import { isInChromiumIncognito } from '../shared/chromium-incognito.ts';
import { tabId } from './inspected-tab.ts';

const RETRY_MS = 500;
const stateChanges = new EventTarget();
let current: Runtime.Port | undefined;

function connect(): void {
  const [earlier, port] = [current, browser.runtime.connect({ name: PANEL_PORT + tabId })];
  let wasHeard = false;
  current = port;
  keepPrivateEntries();
  earlier?.disconnect();
  port.onMessage.addListener((received) => {
    const message = received as BackgroundToPanel;
    wasHeard = true;
    if ('stateChanged' in message) stateChanges.dispatchEvent(new Event('change'));
    else applyToLog(message);
    // The state may have changed while the line was down.
    if ('reset' in message) stateChanges.dispatchEvent(new Event('change'));
  });
  port.onDisconnect.addListener(() => {
    if (port !== current) return;
    current = undefined;
    // Firefox drops a port that arrives while it stops an idle background.
    if (!wasHeard) setTimeout(() => current ?? connect(), RETRY_MS);
  });
}

export function followTab(): void {
  const key = coreStartKey(isInChromiumIncognito());
  browser.storage.session.onChanged.addListener((changes) => {
    if (changes[key]?.newValue !== undefined) connect();
  });
  connect();
}

export function onStateChange(listener: () => void): () => void {
  stateChanges.addEventListener('change', listener);
  return () => stateChanges.removeEventListener('change', listener);
}
