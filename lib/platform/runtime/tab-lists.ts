/** Lists that belong to a tab. They are kept in session storage, so they outlast the background's sleep. */
import { ignore } from '../../async/ignore.ts';
import type { StorageArea } from '../../state/records.ts';

const NAMES = ['policies', 'abandoned'] as const;
type Name = (typeof NAMES)[number];

const keyOf = (name: Name, tabId: number) => `${name}|${tabId}`;

/** `background.js` and `core.js` each make one, with a cache of its own, so only one of them may use a given list. */
export function createTabLists(session: StorageArea) {
  const cache = new Map<string, Promise<unknown[]>>();

  function remove(keys: string[]): void {
    for (const key of keys) cache.delete(key);
    void session.remove(keys).catch(ignore);
  }

  function named<Item>(name: Name) {
    function read(tabId: number): Promise<Item[]> {
      const key = keyOf(name, tabId);
      const list = cache.get(key) ?? session.get([key]).then((items) => (items[key] ?? []) as Item[]);
      cache.set(key, list);
      return list as Promise<Item[]>;
    }

    return {
      read,
      /** Nothing is written if `change` returns the list that it was given. */
      update(tabId: number, change: (list: Item[]) => Item[]): void {
        const key = keyOf(name, tabId);
        const next = read(tabId).then((list) => {
          const changed = change(list);
          if (changed !== list && cache.has(key)) void session.set({ [key]: changed }).catch(ignore);
          return changed;
        });
        cache.set(key, next);
      },
      /** False again once the list has been cleared, or its tab has closed. */
      hasBeenRead: (tabId: number) => cache.has(keyOf(name, tabId)),
      clear: (tabId: number) => remove([keyOf(name, tabId)]),
    };
  }

  return { named, forgetTab: (tabId: number) => remove(NAMES.map((name) => keyOf(name, tabId))) };
}

export type TabLists = ReturnType<typeof createTabLists>;
