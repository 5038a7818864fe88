import type { BackgroundToLog, LogEntry } from '../messages/log.ts';

export const MAX_ENTRIES = 200;
/** Of all finished entries together, measured as JSON text. */
const MAX_CHARACTERS = 2_000_000;

/** The bounded list of log entries, oldest first. */
export class LogBook {
  #entries = new Map<string, LogEntry>();
  readonly #sizes = new WeakMap<LogEntry, number>();
  /** Entries that were cleared or pushed out while their call went on. */
  readonly #dropped = new WeakSet<LogEntry>();
  readonly #listeners = new Set<(message: BackgroundToLog) => void>();

  get entries(): LogEntry[] {
    return [...this.#entries.values()];
  }

  /** The latest entries that fit `MAX_CHARACTERS`, with the unfinished ones counted as they are now. */
  get entriesToSave(): LogEntry[] {
    let room = MAX_CHARACTERS;
    const fits = (entry: LogEntry) => {
      const size = this.#size(entry) || JSON.stringify(entry).length;
      if (size > room) return false;
      room -= size;
      return true;
    };
    return this.entries.reverse().filter(fits).reverse();
  }

  subscribe(listener: (message: BackgroundToLog) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #emit(message: BackgroundToLog) {
    for (const listener of this.#listeners) listener(message);
  }

  #size(entry: LogEntry): number {
    if (entry.result === undefined) return 0;
    if (!this.#sizes.has(entry)) this.#sizes.set(entry, JSON.stringify(entry).length);
    return this.#sizes.get(entry) ?? 0;
  }

  #trim(): string[] {
    const { entries } = this;
    let size = entries.reduce((sum, entry) => sum + this.#size(entry), 0);
    const dropped: string[] = [];
    for (const entry of entries.slice(0, -1)) {
      if (this.#entries.size <= MAX_ENTRIES && size <= MAX_CHARACTERS) break;
      size -= this.#size(entry);
      this.#entries.delete(entry.id);
      this.#dropped.add(entry);
      dropped.push(entry.id);
    }
    return dropped;
  }

  /** Adds an entry, or announces that it has changed. */
  put(entry: LogEntry): void {
    if (this.#dropped.has(entry)) return;
    const mayGrow = !this.#entries.has(entry.id) || entry.result !== undefined;
    this.#entries.set(entry.id, entry);
    this.#emit({ entry, dropped: mayGrow ? this.#trim() : [] });
  }

  /** Takes back the entries of an earlier run of the background. */
  restore(earlier: LogEntry[]): void {
    this.#entries = new Map([...earlier, ...this.entries].map((entry) => [entry.id, entry]));
    this.#trim();
    this.#emit({ reset: this.entries });
  }

  remove(isGone: (entry: LogEntry) => boolean): void {
    const gone = this.entries.filter(isGone);
    if (gone.length === 0) return;
    for (const entry of gone) {
      this.#dropped.add(entry);
      this.#entries.delete(entry.id);
    }
    this.#emit({ reset: this.entries });
  }
}
