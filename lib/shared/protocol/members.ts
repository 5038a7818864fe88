/** Reads the members of a provider's JSON objects. */
import type { Problems } from './problems.ts';

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function ignored(member: string, value: unknown, expected: string, problems: Problems): undefined {
  if (value === undefined || value === null) return undefined;
  problems.warn('member-ignored', `"${member}" is not ${expected}.`, { member, value });
  return undefined;
}

/** An optional member that is null or of the wrong type counts as absent. */
export function optionalString(object: JsonObject, name: string, problems: Problems): string | undefined {
  const value = object[name];
  return typeof value === 'string' ? value : ignored(name, value, 'a string', problems);
}

export function optionalStrings(object: JsonObject, name: string, problems: Problems): string[] | undefined {
  const value = object[name];
  if (!Array.isArray(value)) return ignored(name, value, 'an array', problems);
  const strings = value.filter((item) => typeof item === 'string');
  if (strings.length < value.length) {
    problems.warn('member-ignored', `An item of "${name}" is not a string.`, { member: name, value });
  }
  return strings;
}
