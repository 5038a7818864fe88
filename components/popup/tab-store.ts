import { browser } from 'wxt/browser';
import { create } from 'zustand';
import { ignore } from '../../lib/shared/async/ignore.ts';
import type { TabStatus } from '../../lib/shared/messages/control.ts';
import { messageOf } from '../../lib/shared/messages/errors.ts';
import { sendCommand } from '../shared/send-command.ts';

interface TabState {
  tabId?: number;
  status?: TabStatus;
  /** The number of the read that gave `status`. */
  serial: number;
  isShutOut?: boolean;
  error?: string;
}

export const useTab = create<TabState>(() => ({ serial: 0 }));

/** The bridge knows (`lib/in-page/bridge/bridge.ts`). A busy page answers late, and one that is closed to extensions not at all. */
async function loadShutOut(tabId: number): Promise<void> {
  const injection = { target: { tabId }, func: () => globalThis.isShutOut, injectImmediately: true };
  const results = await browser.scripting.executeScript(injection).catch(ignore);
  useTab.setState({ isShutOut: results?.[0]?.result === true });
}

let lastRead = 0;

/** An answer that a later one has overtaken is dropped. */
async function read(): Promise<void> {
  const serial = ++lastRead;
  const [{ id: tabId = -1 } = {}] = await browser.tabs.query({ active: true, currentWindow: true });
  void loadShutOut(tabId);
  const status = await sendCommand('getTab', { tabId });
  if (serial >= useTab.getState().serial) useTab.setState({ tabId, status, serial });
}

const fail = (error: unknown) => useTab.setState({ error: messageOf(error) });

/** Reads the active tab's state, once `change` is done if there is one. An error of either is shown, and gives false. */
export async function loadTab(change?: Promise<unknown>): Promise<boolean> {
  try {
    await change;
    await read();
    useTab.setState({ error: undefined });
    return true;
  } catch (error) {
    fail(error);
    return false;
  }
}

const SETTLE_MS = 150;

/** Reads it now, and again after a change of the state, the settings or the log, which are all in storage. */
export function followTab(): void {
  let isDue = false;
  void loadTab();
  browser.storage.onChanged.addListener(() => {
    if (isDue) return;
    isDue = true;
    setTimeout(() => {
      isDue = false;
      read().catch(fail);
    }, SETTLE_MS);
  });
}
