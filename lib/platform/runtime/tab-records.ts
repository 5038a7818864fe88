/** What belongs to a tab. It is kept in session storage, so it outlasts the background's sleep. */
import { ignore } from '../../shared/async/ignore.ts';
import { createQueue } from '../../shared/async/queue.ts';
import type { StorageArea } from '../../state/records.ts';

const NAMES = ['pages', 'frames', 'abandoned'] as const;

/**
 * `background.js` and `core.js` each make one, with a cache of its own, so only one of them may use a given name. If
 * storage refuses a change, `onRefused` is called, and the change lasts until the background sleeps.
 */
export function createTabRecords(session: StorageArea, onRefused: () => void = ignore) {
  const cache = new Map<string, Promise<unknown>>();
  /** Changes in quick succession share a write. */
  const unsaved = new Map<string, unknown>();
  const closed = new Set<number>();
  const queue = createQueue();

  async function save(key: string): Promise<void> {
    const value = unsaved.get(key);
    if (unsaved.delete(key)) await session.set({ [key]: value }).catch(onRefused);
  }

  function of<Value>(name: (typeof NAMES)[number], tabId: number) {
    const key = `${name}|${tabId}`;
    const read = () => (cache.get(key) ?? session.get([key]).then((items) => items[key])) as Promise<Value | undefined>;
    return {
      read,
      isClosed: () => closed.has(tabId),
      /** Nothing is written if `change` returns what it was given. Later reads wait for it. */
      update(change: (before?: Value) => Value | undefined | Promise<Value | undefined>): void {
        const changing = read().then(async (before) => {
          const after = await change(before);
          if (after !== before && !closed.has(tabId)) unsaved.set(key, after);
          void queue(() => save(key));
          return after;
        });
        if (!closed.has(tabId)) cache.set(key, changing);
      },
    };
  }

  function forgetTab(tabId: number): void {
    const keys = NAMES.map((name) => `${name}|${tabId}`);
    closed.add(tabId);
    for (const key of keys) cache.delete(key);
    queue(() => session.remove(keys)).catch(ignore);
  }

  return { of, forgetTab };
}

export type TabRecords = ReturnType<typeof createTabRecords>;
