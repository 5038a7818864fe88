import { browser } from 'wxt/browser';
import { create } from 'zustand';
import type { Settings } from '../../lib/shared/settings.ts';
import { sendCommand } from './send-command.ts';

export const useSettings = create<{ settings?: Settings; error?: string }>(() => ({}));

const fail = (error: Error) => useSettings.setState({ error: error.message });
let unsaved = 0;

async function load(): Promise<void> {
  const settings = await sendCommand('getSettings');
  if (unsaved === 0) useSettings.setState({ settings });
}

/** Shows the change at once, and takes it back if it cannot be saved. */
export async function changeSettings(change: Partial<Settings>): Promise<void> {
  useSettings.setState(({ settings }) => ({ settings: settings && { ...settings, ...change }, error: undefined }));
  unsaved++;
  await sendCommand('setSettings', { change }).catch(fail);
  unsaved--;
  await load().catch(fail);
}

/** Like `changeSettings`, but rejects if the change cannot be saved. */
export async function saveSettings(change: Partial<Settings>): Promise<void> {
  await changeSettings(change);
  const { error } = useSettings.getState();
  if (error) throw new Error(error);
}

/** Reads the settings, and again whenever they change. */
export function followSettings(): void {
  load().catch(fail);
  browser.storage.local.onChanged.addListener((changes) => {
    if ('settings' in changes) load().catch(fail);
  });
}
