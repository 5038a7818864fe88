/** Keeps each entry for a fixed time, in memory. With more than one server process, use a database in its place. */
export class ExpiringMap<Value> {
  readonly #entries = new Map<string, { value: Value; timer: NodeJS.Timeout }>();
  readonly #lifetimeMs: number;

  constructor({ minutes }: { minutes: number }) {
    this.#lifetimeMs = minutes * 60_000;
  }

  get(key: string): Value | undefined {
    return this.#entries.get(key)?.value;
  }

  set(key: string, value: Value): void {
    this.delete(key);
    this.#entries.set(key, { value, timer: setTimeout(() => this.delete(key), this.#lifetimeMs).unref() });
  }

  delete(key: string): void {
    clearTimeout(this.#entries.get(key)?.timer);
    this.#entries.delete(key);
  }
}
