/** The envelope of every stored value, and reading what may be damaged. */
import * as v from 'valibot';

/** Every stored value and every export carries it. */
export const FORMAT_VERSION = 6;
/** Each version is a subset of the next. A setting that an earlier one lacks has its default. */
export const READABLE_VERSIONS = [1, 2, 3, 4, 5, FORMAT_VERSION];

const EnvelopeSchema = v.looseObject({ version: v.picklist(READABLE_VERSIONS) });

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
