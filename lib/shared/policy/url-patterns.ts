/**
 * URL patterns (https://urlpattern.spec.whatwg.org/) that a page has chosen. The library reads them, but does not
 * match them: it would use regular expressions, which a page can make backtrack for hours. Here every way of
 * matching advances together, one character at a time.
 */
import { URLPattern } from 'urlpattern-polyfill/urlpattern';

/** The library does try the scheme's pattern on a few short words, which this keeps quick. */
const MAX_WILDCARDS = 16;
/** For one URL against all the patterns of a list. A real list needs a few thousand at most. */
const MAX_STEPS = 200_000;

/** A place in a pattern. One that has `takes` is left by taking a character, and any other at once. */
interface State {
  takes?(char: string): boolean;
  next: State[];
}

const COMPONENTS = ['hostname', 'protocol', 'port', 'pathname', 'search', 'username', 'password', 'hash'] as const;
type Component = (typeof COMPONENTS)[number];

/** A component that any value matches is left out. */
export type UrlPattern = { component: Component; start: State; end: State }[];

const CHAR = String.raw`(?:\\.|[^\\{}:*(?+])`;
const WILDCARD = String.raw`(?::[\w$]+)?\(\.\*\)|\*|:[\w$]+`;
/** A `{group}`, or a wildcard, each with its modifier; or a character. In a path a wildcard takes the slash before it. */
const partsOf = (pattern: string, component: Component) =>
  pattern.matchAll(
    new RegExp(
      String.raw`\{(${CHAR}*)(${WILDCARD})?(${CHAR}*)\}([?*+]?)|(${component === 'pathname' ? '/?' : ''})(${WILDCARD})([?*+]?)|(${CHAR})`,
      'g',
    ),
  );

const beforeText = (text: string, after: State) =>
  [...text.replace(/\\(.)/g, '$1')].reduceRight<State>(
    (next, own) => ({ takes: (char) => char === own, next: [next] }),
    after,
  );

/** `*` takes any text. `:name` takes at least one character, and stays within a label or path segment. */
function beforeWildcard(wildcard: string, component: Component, after: State): State {
  const takesAll = wildcard.includes('*');
  const delimiter = component === 'hostname' ? '.' : component === 'pathname' ? '/' : undefined;
  const more: State = { next: [after] };
  const one: State = { takes: (char) => takesAll || char !== delimiter, next: [more] };
  more.next.push(one);
  return takesAll ? more : one;
}

function compile(pattern: string, component: Component): UrlPattern[number] {
  const end: State = { next: [] };
  const start = [...partsOf(pattern, component)].reduceRight<State>((after, part) => {
    const [, groupPrefix, inGroup, suffix = '', groupModifier, slash, alone, ownModifier, char] = part;
    const [wildcard, modifier] = [inGroup ?? alone, groupModifier ?? ownModifier];
    const exit: State = { next: [after] };
    const tail = beforeText(suffix, exit);
    const entry = beforeText(
      groupPrefix ?? slash ?? char ?? '',
      wildcard ? beforeWildcard(wildcard, component, tail) : tail,
    );
    if (modifier === '+' || modifier === '*') exit.next.push(entry);
    return modifier === '?' || modifier === '*' ? { next: [entry, after] } : entry;
  }, end);
  return { component, start, end };
}

/** Undefined if it is not valid. As in Chromium, neither is one with a regular expression, or without a scheme. */
export function parseUrlPattern(text: string): UrlPattern | undefined {
  const syntax = text.replace(/\\./g, '').replaceAll('(.*)', '*');
  if (syntax.includes('(') || syntax.replace(/[^*?+]/g, '').length > MAX_WILDCARDS) return undefined;
  try {
    const pattern = new URLPattern(text);
    return COMPONENTS.filter((name) => pattern[name] !== '*').map((name) => compile(pattern[name], name));
  } catch {
    return undefined;
  }
}

function textOf(url: URL, component: Component): string {
  if (component === 'protocol') return url.protocol.slice(0, -1);
  return component === 'search' || component === 'hash' ? url[component].slice(1) : url[component];
}

/** False too if finding out would take more than `MAX_STEPS`. */
export function matchesAny(patterns: readonly UrlPattern[], url: URL): boolean {
  const texts = new Map(COMPONENTS.map((component) => [component, textOf(url, component)]));
  let steps = 0;

  function reachable(from: State[]): Set<State> {
    const states = new Set(from);
    for (const state of states) if (!state.takes) for (const next of state.next) states.add(next);
    steps += states.size;
    return states;
  }

  function matches({ component, start, end }: UrlPattern[number]): boolean {
    let states = reachable([start]);
    for (const char of texts.get(component) ?? '') {
      if (states.size === 0 || steps > MAX_STEPS) return false;
      states = reachable([...states].flatMap(({ takes, next }) => (takes?.(char) ? next : [])));
    }
    return states.has(end);
  }

  return patterns.some((pattern) => pattern.every(matches));
}
