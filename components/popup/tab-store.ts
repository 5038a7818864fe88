import { browser } from 'wxt/browser';
import { create } from 'zustand';
import type { TabStatus } from '../../lib/messages/control.ts';
import { messageOf } from '../../lib/messages/errors.ts';
import { sendCommand } from '../shared/send-command.ts';

export const useTab = create<{ tabId?: number; status?: TabStatus; error?: string }>(() => ({}));

/** Reads the active tab's state, once `change` is done if there is one. An error of either is shown. */
export async function loadTab(change?: Promise<unknown>): Promise<void> {
  try {
    await change;
    const [{ id: tabId = -1 } = {}] = await browser.tabs.query({ active: true, currentWindow: true });
    useTab.setState({ tabId, status: await sendCommand('getTab', { tabId }), error: undefined });
  } catch (error) {
    useTab.setState({ error: messageOf(error) });
  }
}
