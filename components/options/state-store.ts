import { browser } from 'wxt/browser';
import { create } from 'zustand';
import { messageOf } from '../../lib/messages/errors.ts';
import type { ProfileState } from '../../lib/state/schema.ts';
import { sendCommand } from '../shared/send-command.ts';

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
