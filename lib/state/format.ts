/** The envelope of every stored value, and reading what may be damaged. */
import * as v from 'valibot';

/** Every stored value and export carries it. Raise it only for a change that an older build would misread. */
export const FORMAT_VERSION = 6;

const EnvelopeSchema = v.looseObject({ version: v.number() });

/** The members of a stored value of any version, or undefined if it is damaged. */
export const unwrap = (stored: unknown) => (v.is(EnvelopeSchema, stored) ? stored : undefined);

/** A value that a later build has written keeps its version. */
export const wrap = (value: Record<string, unknown>) => ({
  ...value,
  version: Math.max(FORMAT_VERSION, Number(value.version ?? 0)),
});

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
