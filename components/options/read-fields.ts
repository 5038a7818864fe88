import { messageOf } from '../../lib/shared/messages/errors.ts';

export type Parsers<Name extends string> = Record<Name, (text: string) => string>;
export type FieldErrors<Name extends string> = Partial<Record<Name, string>>;

/** Reads every field, so that all faults are told at once. There are `values` only if there is none. */
export function readFields<Name extends string>(
  parsers: Parsers<Name>,
  textOf: (name: Name) => string,
): { values?: Record<Name, string>; errors: FieldErrors<Name> } {
  const values = {} as Record<Name, string>;
  const errors: FieldErrors<Name> = {};
  for (const name of Object.keys(parsers) as Name[]) {
    try {
      values[name] = parsers[name](textOf(name));
    } catch (error) {
      errors[name] = messageOf(error);
    }
  }
  return Object.keys(errors).length > 0 ? { errors } : { values, errors };
}
