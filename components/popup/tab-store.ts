import { browser } from 'wxt/browser';
import { create } from 'zustand';
import { ignore } from '../../lib/async/ignore.ts';
import type { TabStatus } from '../../lib/messages/control.ts';
import { messageOf } from '../../lib/messages/errors.ts';
import { sendCommand } from '../shared/send-command.ts';

export const useTab = create<{ tabId?: number; status?: TabStatus; isShutOut?: boolean; error?: string }>(() => ({}));

/** The bridge knows (`lib/bridge/bridge.ts`). A busy page answers late, and one that is closed to extensions not at all. */
async function loadShutOut(tabId: number): Promise<void> {
  const injection = { target: { tabId }, func: () => globalThis.isShutOut, injectImmediately: true };
  const results = await browser.scripting.executeScript(injection).catch(ignore);
  useTab.setState({ isShutOut: results?.[0]?.result === true });
}

/** Reads the active tab's state, once `change` is done if there is one. An error of either is shown. */
export async function loadTab(change?: Promise<unknown>): Promise<void> {
  try {
    await change;
    const [{ id: tabId = -1 } = {}] = await browser.tabs.query({ active: true, currentWindow: true });
    void loadShutOut(tabId);
    useTab.setState({ tabId, status: await sendCommand('getTab', { tabId }), error: undefined });
  } catch (error) {
    useTab.setState({ error: messageOf(error) });
  }
}
