import * as v from 'valibot';

/** Every stored value carries it. A later format must go on reading this one. */
export const FORMAT_VERSION = 1;

export interface StorageArea {
  get(keys: string[] | null): Promise<Record<string, unknown>>;
  set(items: Record<string, unknown>): Promise<void>;
  remove(keys: string[]): Promise<void>;
}

const EnvelopeSchema = v.looseObject({ version: v.literal(FORMAT_VERSION) });

/** The members of a stored value, or undefined if it is damaged or of an unknown version. */
export function unwrap(stored: unknown): Record<string, unknown> | undefined {
  return v.is(EnvelopeSchema, stored) ? stored : undefined;
}

export const wrap = (value: object) => ({ ...value, version: FORMAT_VERSION });

/** Keeps the valid items of a list, so that a damaged one does not take the others with it. */
export function validItems<Schema extends v.GenericSchema>(schema: Schema, list: unknown): v.InferOutput<Schema>[] {
  return (Array.isArray(list) ? list : []).flatMap((item) => {
    const result = v.safeParse(schema, item);
    return result.success ? [result.output] : [];
  });
}

/** Keeps the valid members of an object, and takes the rest from `defaults`. */
export function validMembers<Value extends object>(
  entries: Record<keyof Value, v.GenericSchema>,
  stored: Record<string, unknown> | undefined,
  defaults: Value,
): Value {
  const valid = Object.entries<v.GenericSchema>(entries).filter(([name, schema]) => v.is(schema, stored?.[name]));
  return { ...defaults, ...Object.fromEntries(valid.map(([name]) => [name, stored?.[name]])) };
}

/** Runs tasks one at a time, in the order given. */
export function createQueue() {
  let tail: Promise<unknown> = Promise.resolve();
  return <Result>(task: () => Promise<Result>): Promise<Result> => {
    const result = tail.then(task);
    tail = result.catch(() => {});
    return result;
  };
}

export type Kind = 'logins' | 'site' | 'markers';

/** One profile's records, keyed `profile|kind|name`. */
export class Records {
  readonly #area: StorageArea;
  readonly #profile: string;
  readonly #onWriteError: (error: unknown) => void;
  /** Changes that storage refused. They still hold while the background runs. */
  readonly #unsaved = new Map<string, object>();

  constructor(area: StorageArea, profile: string, onWriteError: (error: unknown) => void) {
    this.#area = area;
    this.#profile = profile;
    this.#onWriteError = onWriteError;
  }

  #key = (kind: Kind, name: string) => `${this.#profile}|${kind}|${name}`;

  async read(kind: Kind, name: string) {
    const key = this.#key(kind, name);
    return unwrap(this.#unsaved.get(key) ?? (await this.#area.get([key]))[key]);
  }

  /** Damaged records are listed too, as undefined. */
  async readAll(): Promise<{ kind: string; name: string; value?: Record<string, unknown> }[]> {
    const stored = { ...(await this.#area.get(null)), ...Object.fromEntries(this.#unsaved) };
    return Object.entries(stored).flatMap(([key, value]) => {
      const [profile, kind = '', ...name] = key.split('|');
      return profile === this.#profile ? { kind, name: name.join('|'), value: unwrap(value) } : [];
    });
  }

  /** An undefined value removes its record. With `mustSave`, a refusal throws and changes nothing. */
  async write(kind: Kind, changes: [name: string, value: object | undefined][], mustSave = false) {
    const keyed = changes.map(([name, value]) => [this.#key(kind, name), value] as const);
    const removed = keyed.flatMap(([key, value]) => (value ? [] : key));
    const written = keyed.flatMap(([key, value]) => (value ? [[key, wrap(value)] as const] : []));
    try {
      if (written.length > 0) await this.#area.set(Object.fromEntries(written));
      for (const [key] of written) this.#unsaved.delete(key);
    } catch (error) {
      if (mustSave) throw error;
      for (const [key, value] of written) this.#unsaved.set(key, value);
      this.#onWriteError(error);
    }
    for (const key of removed) this.#unsaved.delete(key);
    if (removed.length > 0) await this.#area.remove(removed);
  }
}

export const profileOfKey = (key: string) => /^([^|]+)\|(?:logins|site|markers)\|/.exec(key)?.[1];
