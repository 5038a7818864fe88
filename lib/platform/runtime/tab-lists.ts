/** Lists that belong to a tab, and outlast the background's sleep. */
import { ignore } from '../../async/ignore.ts';
import { sessionArea } from './session-area.ts';

const NAMES = ['policies', 'abandoned'] as const;

const keyOf = (name: (typeof NAMES)[number], tabId: number) => `${name}|${tabId}`;
const cache = new Map<string, Promise<unknown[]>>();

function remove(keys: string[]): void {
  for (const key of keys) cache.delete(key);
  void sessionArea.remove(keys).catch(ignore);
}

export const forgetTabLists = (tabId: number) => remove(NAMES.map((name) => keyOf(name, tabId)));

/** The starting script and the core each have a cache, so a list may be used by only one of them. */
export function tabLists<Item>(name: (typeof NAMES)[number]) {
  function read(tabId: number): Promise<Item[]> {
    const key = keyOf(name, tabId);
    const list = cache.get(key) ?? sessionArea.get([key]).then((items) => (items[key] ?? []) as Item[]);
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
        if (changed !== list && cache.has(key)) void sessionArea.set({ [key]: changed }).catch(ignore);
        return changed;
      });
      cache.set(key, next);
    },
    hasBeenRead: (tabId: number) => cache.has(keyOf(name, tabId)),
    clear: (tabId: number) => remove([keyOf(name, tabId)]),
  };
}
