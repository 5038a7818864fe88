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

/** One profile's stored records. They can be cached, since only this class writes them and its calls never overlap. */
export class Records {
  readonly #area: StorageArea;
  readonly #profile: string;
  readonly #onWriteError: (error: unknown) => void;
  /** What storage holds under the keys that were used last, least recent first. */
  readonly #cache = new Map<string, unknown>();
  /** Changes that storage refused. They still hold while the background runs. */
  readonly #unsaved = new Map<string, object>();

  constructor(area: StorageArea, profile: string, onWriteError: (error: unknown) => void) {
    this.#area = area;
    this.#profile = profile;
    this.#onWriteError = onWriteError;
  }

  #remember(key: string, stored: unknown): void {
    this.#cache.delete(key);
    this.#cache.set(key, stored);
    const [oldest = ''] = this.#cache.keys();
    if (this.#cache.size > MAX_CACHED) this.#cache.delete(oldest);
  }

  async read(kind: Kind, name: string): Promise<StoredRecord> {
    const key = recordKey(this.#profile, kind, name);
    const stored = this.#cache.has(key) ? this.#cache.get(key) : (await this.#area.get([key]))[key];
    this.#remember(key, stored);
    return { kind, name, value: unwrap(this.#unsaved.get(key) ?? stored) };
  }

  async readAll(): Promise<StoredRecord[]> {
    const stored = { ...(await this.#area.get(null)), ...Object.fromEntries(this.#unsaved) };
    return Object.entries(stored).flatMap(([key, value]) => {
      const record = parseRecordKey(key);
      return record?.profile === this.#profile ? { ...record, value: unwrap(value) } : [];
    });
  }

  /** Also those of kinds that only a later build knows. */
  async removeAll(): Promise<void> {
    this.#cache.clear();
    this.#unsaved.clear();
    await this.#area.remove(
      Object.keys(await this.#area.get(null)).filter((key) => key.startsWith(`${this.#profile}|`)),
    );
  }

  /** A refusal by storage is only reported. With `save`, which then does the writing, it throws and changes nothing. */
  async write(changes: StoredRecord[], save?: Save) {
    const keyed = changes.map(({ kind, name, value }) => [recordKey(this.#profile, kind, name), value] as const);
    const removed = keyed.flatMap(([key, value]) => (value ? [] : key));
    const written = keyed.flatMap(([key, value]) => (value ? [[key, wrap(value)] as const] : []));
    for (const [key] of keyed) this.#cache.delete(key);
    try {
      if (save) await save(Object.fromEntries(written));
      else if (written.length > 0) await this.#area.set(Object.fromEntries(written));
      for (const [key, value] of written) {
        this.#unsaved.delete(key);
        this.#remember(key, value);
      }
    } catch (error) {
      if (save) throw error;
      for (const [key, value] of written) this.#unsaved.set(key, value);
      this.#onWriteError(error);
    }
    for (const key of removed) this.#unsaved.delete(key);
    if (removed.length > 0) await this.#area.remove(removed);
  }
}
