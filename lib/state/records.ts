import { unwrap, wrap } from './format.ts';
import { type Kind, parseRecordKey, recordKey } from './keys.ts';

export interface StorageArea {
  get(keys: string[] | null): Promise<Record<string, unknown>>;
  set(items: Record<string, unknown>): Promise<void>;
  remove(keys: string[]): Promise<void>;
}

/** Writes all the items, or throws and writes none. */
export type Save = StorageArea['set'];

/** Without a value, it stands for a record that is absent or damaged when read, and for its removal when written. */
export interface StoredRecord {
  kind: Kind;
  name: string;
  value?: Record<string, unknown>;
}

/** Enough for a sign-in with ten providers, several times over. */
const MAX_CACHED = 64;

/** One profile's stored records. They can be cached, since nothing else writes them and the calls never overlap. */
export function createRecords(area: StorageArea, profile: string, onWriteError: (error: unknown) => void) {
  /** What storage holds under the keys that were used lately. */
  const cache = new Map<string, unknown>();
  /** Changes that storage refused. They still hold while the background runs. */
  const unsaved = new Map<string, object>();

  return {
    async read(kind: Kind, name: string): Promise<StoredRecord> {
      const key = recordKey(profile, kind, name);
      const stored = cache.has(key) ? cache.get(key) : (await area.get([key]))[key];
      if (cache.size > MAX_CACHED) cache.clear();
      cache.set(key, stored);
      return { kind, name, value: unwrap(unsaved.get(key) ?? stored) };
    },

    async readAll(): Promise<StoredRecord[]> {
      const stored = { ...(await area.get(null)), ...Object.fromEntries(unsaved) };
      return Object.entries(stored).flatMap(([key, value]) => {
        const record = parseRecordKey(key);
        return record?.profile === profile ? { ...record, value: unwrap(value) } : [];
      });
    },

    /** Also those of kinds that only a later build knows. */
    async removeAll(): Promise<void> {
      cache.clear();
      unsaved.clear();
      await area.remove(Object.keys(await area.get(null)).filter((key) => key.startsWith(`${profile}|`)));
    },

    /** A refusal by storage is only reported. With `save`, which then does the writing, it throws and changes nothing. */
    async write(changes: StoredRecord[], save?: Save): Promise<void> {
      const keyed = changes.map(({ kind, name, value }) => [recordKey(profile, kind, name), value] as const);
      const removed = keyed.flatMap(([key, value]) => (value ? [] : key));
      const written = keyed.flatMap(([key, value]) => (value ? [[key, wrap(value)] as const] : []));
      for (const [key] of keyed) cache.delete(key);
      try {
        if (save) await save(Object.fromEntries(written));
        else if (written.length > 0) await area.set(Object.fromEntries(written));
        for (const [key, value] of written) {
          unsaved.delete(key);
          if (cache.size <= MAX_CACHED) cache.set(key, value);
        }
      } catch (error) {
        if (save) throw error;
        for (const [key, value] of written) unsaved.set(key, value);
        onWriteError(error);
      }
      for (const key of removed) unsaved.delete(key);
      if (removed.length > 0) await area.remove(removed);
    },
  };
}

export type Records = ReturnType<typeof createRecords>;
