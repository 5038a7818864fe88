import { browser } from 'wxt/browser';
import { create } from 'zustand';
import type { ProfileState } from '../../lib/messages/state.ts';
import { sendCommand } from '../shared/send-command.ts';
import { messageOf } from './parts.tsx';

export const useStoredState = create<{ profiles?: ProfileState[]; error?: string; done?: string }>(() => ({}));

const fail = (error: unknown) => useStoredState.setState({ error: messageOf(error) });
const load = () => sendCommand('getState').then((profiles) => useStoredState.setState({ profiles }), fail);

/** Makes a change and shows its result, or the reason that it was refused. */
export async function changeState(change: () => Promise<unknown>, done?: string): Promise<void> {
  useStoredState.setState({ error: undefined, done: undefined });
  try {
    await change();
    await load();
    useStoredState.setState({ done });
  } catch (error) {
    fail(error);
  }
}

/** Follows storage while the view is open. Cleared cookies cause no event, so it also looks on focus. */
export function followState(): () => void {
  let timer: ReturnType<typeof setTimeout>;
  const reload = () => {
    clearTimeout(timer);
    timer = setTimeout(load, 200);
  };
  void load();
  browser.storage.local.onChanged.addListener(reload);
  addEventListener('focus', reload);
  return () => {
    browser.storage.local.onChanged.removeListener(reload);
    removeEventListener('focus', reload);
  };
}

/** Reads a text file in UTF-8, or in UTF-16 as some Windows tools save it. */
export async function readTextFile(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 255: 'utf-16le', 254: 'utf-16be' }[bytes[0] ?? 0] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error('The file is not in UTF-8.');
  }
}
