/** Lists that belong to a tab. They are kept in session storage, so they outlast the background's sleep. */
import { ignore } from '../../shared/async/ignore.ts';
import type { StorageArea } from '../../state/records.ts';

const NAMES = ['policies', 'frame-policies', 'abandoned'] as const;
export type TabListName = (typeof NAMES)[number];

/** A call that a page made as its tab closed is checked against that tab's policies, and may be served a while later. */
const CLOSED_TAB_MS = 60_000;

const keyOf = (name: TabListName, tabId: number) => `${name}|${tabId}`;

/** `background.js` and `core.js` each make one, with a cache of its own, so only one of them may use a given list. */
export function createTabLists(session: StorageArea) {
  const cache = new Map<string, Promise<unknown[]>>();
  /** The keys that are being written, each with the list to write next. Changes in quick succession share a write. */
  const writing = new Map<string, unknown[]>();

  /** The last state of the lists of tabs that have just closed. It is in memory only. */
  const ofClosedTabs = new Map<string, Promise<unknown[]>>();

  const load = (key: string) => cache.get(key) ?? session.get([key]).then((items) => (items[key] ?? []) as unknown[]);

  function remove(keys: string[]): void {
    for (const key of keys) cache.delete(key);
    void session.remove(keys).catch(ignore);
  }

  async function write(key: string, list: unknown[], onWritten: (isStored: boolean) => void): Promise<void> {
    const isBusy = writing.has(key);
    writing.set(key, list);
    if (isBusy) return;
    for (let written: unknown; cache.has(key) && written !== writing.get(key); ) {
      written = writing.get(key);
      await session.set({ [key]: written }).then(
        () => onWritten(true),
        () => onWritten(false),
      );
    }
    writing.delete(key);
  }

  /** `onWritten` is told whether storage took each write. If not, the change lasts until the background sleeps. */
  function named<Item>(name: TabListName, onWritten?: (tabId: number, isStored: boolean) => void) {
    function read(tabId: number): Promise<Item[]> {
      const key = keyOf(name, tabId);
      const list = ofClosedTabs.get(key) ?? load(key);
      if (!ofClosedTabs.has(key)) cache.set(key, list);
      return list as Promise<Item[]>;
    }

    return {
      read,
      /** Nothing is written if `change` returns the list that it was given. Later reads wait for it. */
      update(tabId: number, change: (list: Item[]) => Item[] | Promise<Item[]>): void {
        const key = keyOf(name, tabId);
        if (ofClosedTabs.has(key)) return;
        const next = read(tabId).then(async (list) => {
          const changed = await change(list);
          if (changed !== list) void write(key, changed, (isStored) => onWritten?.(tabId, isStored));
          return changed;
        });
        cache.set(key, next);
      },
      /** False again once the list has been cleared, or its tab has closed. */
      hasBeenRead: (tabId: number) => cache.has(keyOf(name, tabId)),
      clear: (tabId: number) => remove([keyOf(name, tabId)]),
    };
  }

  function forgetTab(tabId: number): void {
    const keys = NAMES.map((name) => keyOf(name, tabId));
    for (const key of keys) {
      const last = load(key);
      last.catch(ignore);
      ofClosedTabs.set(key, last);
      setTimeout(() => ofClosedTabs.delete(key), CLOSED_TAB_MS);
    }
    remove(keys);
  }

  return { named, forgetTab };
}

export type TabLists = ReturnType<typeof createTabLists>;
