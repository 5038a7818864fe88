import { closest, distance } from 'fastest-levenshtein';
import { quote } from './quote.ts';

const MAX_NAME_LENGTH = 100;

/** The one of `known` that `name` is likely a slip for. */
export function likelyName(name: string, known: string[]): string | undefined {
  if (known.length === 0) return undefined;
  const given = name.slice(0, MAX_NAME_LENGTH).toLowerCase();
  const lower = known.map((other) => other.toLowerCase());
  const nearest = closest(given, lower);
  return distance(given, nearest) <= Math.max(2, nearest.length / 3) ? known[lower.indexOf(nearest)] : undefined;
}

/** Complains of a name that is not `known`, and suggests the one that was meant. */
export function unknownName(name: string, known: string[], noun: string): string {
  const likely = likelyName(name, known);
  const hint = likely ? `Did you mean "${likely}"?` : `There are: ${known.join(', ')}.`;
  return `There is no ${noun} ${quote(name)}. ${hint}`;
}

/** The complaint of the first member that is not `known`. */
export function findUnknownName(given: object, known: string[], noun: string): string | undefined {
  const name = Object.keys(given).find((key) => !known.includes(key));
  return name === undefined ? undefined : unknownName(name, known, noun);
}
