import { closest, distance } from 'fastest-levenshtein';

const MAX_NAME_LENGTH = 100;

/** The one of `known` that `name` is likely a slip for. */
export function likelyName(name: string, known: string[]): string | undefined {
  if (known.length === 0) return undefined;
  const given = name.slice(0, MAX_NAME_LENGTH).toLowerCase();
  const lower = known.map((other) => other.toLowerCase());
  const nearest = closest(given, lower);
  return distance(given, nearest) <= Math.max(2, nearest.length / 3) ? known[lower.indexOf(nearest)] : undefined;
}

/** Complains of the first member that is not `known`, and suggests the one that was meant. */
export function findUnknownName(given: object, known: string[], noun: string): string | undefined {
  const name = Object.keys(given)
    .find((key) => !known.includes(key))
    ?.slice(0, MAX_NAME_LENGTH);
  if (name === undefined) return undefined;
  const likely = likelyName(name, known);
  const hint = likely ? `Did you mean "${likely}"?` : `There are: ${known.join(', ')}.`;
  return `There is no ${noun} ${JSON.stringify(name)}. ${hint}`;
}
