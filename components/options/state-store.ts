import { browser } from 'wxt/browser';
import { create } from 'zustand';
import type { Removal } from '../../lib/shared/messages/control.ts';
import { messageOf } from '../../lib/shared/messages/errors.ts';
import type { ProfileState } from '../../lib/state/schema.ts';
import { sendCommand } from '../shared/send-command.ts';
import { describeRemoval } from './describe-removal.ts';
import { perform } from './status-store.ts';

export const useStoredState = create<{ profiles?: ProfileState[]; error?: string }>(() => ({}));

/** Which state a view shows, and how it hears that this may have changed. */
export interface StateSource {
  read(): Promise<ProfileState[]>;
  onChange(listener: () => void): () => void;
}

const ALL_STATE: StateSource = {
  read: () => sendCommand('getState'),
  onChange(listener) {
    browser.storage.local.onChanged.addListener(listener);
    return () => browser.storage.local.onChanged.removeListener(listener);
  },
};

/** It stays after its view has closed, since an undo may come later. */
let source = ALL_STATE;

export const load = () =>
  source.read().then(
    (profiles) => useStoredState.setState({ profiles, error: undefined }),
    (error) => useStoredState.setState({ error: messageOf(error) }),
  );

/** Makes a change and shows its result, or the reason that it was refused. */
export const changeState = (change: () => Promise<unknown>, done?: string) =>
  perform(async () => {
    await change();
    await load();
    return done;
  });

/** Takes something away, says what, and offers to put it back. */
export const remove = (removal: Removal) =>
  perform(async () => {
    const removed = await sendCommand('remove', { removal });
    await load();
    const text = describeRemoval(removal, removed);
    return text ? { text, undo: () => sendCommand('restore', { removed }).then(load) } : 'There was nothing to remove.';
  });

/** Follows the state while the view is open. Cleared cookies cause no event, so it also looks on focus. */
export function followState(from = ALL_STATE): () => void {
  source = from;
  let timer: ReturnType<typeof setTimeout>;
  const reload = () => {
    clearTimeout(timer);
    timer = setTimeout(load, 200);
  };
  void load();
  const stop = source.onChange(reload);
  addEventListener('focus', reload);
  return () => {
    stop();
    clearTimeout(timer);
    removeEventListener('focus', reload);
  };
}
