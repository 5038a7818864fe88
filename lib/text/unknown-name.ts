import { closest, distance } from 'fastest-levenshtein';

/** Complains of the first member that is not `known`, and suggests the one that was meant. */
export function findUnknownName(given: object, known: string[], noun: string): string | undefined {
  const name = Object.keys(given)
    .find((key) => !known.includes(key))
    ?.slice(0, 100);
  if (name === undefined) return undefined;
  const lower = known.map((other) => other.toLowerCase());
  const nearest = closest(name.toLowerCase(), lower);
  const isNear = distance(name.toLowerCase(), nearest) <= Math.max(2, nearest.length / 3);
  const hint = isNear ? `Did you mean "${known[lower.indexOf(nearest)]}"?` : `There are: ${known.join(', ')}.`;
  return `There is no ${noun} ${JSON.stringify(name)}. ${hint}`;
}
