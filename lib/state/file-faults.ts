/** Says where a parsed file departs from its schema and how, for somebody who has edited it by hand. */
import * as v from 'valibot';
import { isObject } from '../shared/protocol/members.ts';
import { quote } from '../shared/text/quote.ts';
import { likelyName } from '../shared/text/unknown-name.ts';

export type Path = (string | number)[];

export interface Fault {
  path: Path;
  reason: string;
}

/** The members by which valibot's schemas of objects, lists and optional values hold other schemas. */
interface Shape extends v.GenericSchema {
  entries?: Record<string, Shape>;
  item?: Shape;
  wrapped?: Shape;
}

/** Each member's name, with the places that may have it. */
type Homes = Map<string, string[]>;

const MAX_SHOWN_DEPTH = 8;

export function placeOf(path: Path): string {
  const steps = path.slice(0, MAX_SHOWN_DEPTH).map((key) => (/^\w{1,40}$/.test(`${key}`) ? key : quote(`${key}`)));
  return path.length === 0 ? 'the top level' : steps.join('.') + (path.length > MAX_SHOWN_DEPTH ? '…' : '');
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (Array.isArray(value)) return 'a list';
  return isObject(value) ? 'an object' : String(value);
}

function homesIn(shape: Shape, home = 'at the top level', name = '', homes: Homes = new Map()): Homes {
  if (shape.wrapped) homesIn(shape.wrapped, home, name, homes);
  if (shape.item) homesIn(shape.item, `in an entry of "${name}"`, name, homes);
  for (const [member, inner] of Object.entries(shape.entries ?? {})) {
    homes.set(member, [...(homes.get(member) ?? []), home]);
    homesIn(inner, `in "${member}"`, member, homes);
  }
  return homes;
}

function explainUnknown(name: string, known: string[], given: object, homes: Homes): string {
  const unknown = `There is no member ${quote(name)}.`;
  const belongs = (member: string) => `belongs ${homes.get(member)?.join(' or ')}`;
  // A name that is close to an absent one is a slip of spelling, even if it is right somewhere else.
  const absent = known.filter((member) => !Object.hasOwn(given, member));
  const here = likelyName(name, homes.has(name) ? absent : known);
  if (here) return `${unknown} Did you mean "${here}"?`;
  if (homes.has(name)) return `"${name}" is at the wrong level. It ${belongs(name)}.`;
  const elsewhere = likelyName(name, [...homes.keys()]);
  if (elsewhere) return `${unknown} Did you mean "${elsewhere}", which ${belongs(elsewhere)}?`;
  return `${unknown} There are: ${known.join(', ')}.`;
}

/** What valibot lets pass: it drops a member that it does not know, and takes a list for an object. */
function* strangersIn(shape: Shape, value: unknown, path: Path, homes: Homes): Generator<Fault> {
  const { entries, item, wrapped } = shape;
  if (wrapped) yield* strangersIn(wrapped, value, path, homes);
  if (item && Array.isArray(value))
    for (const [index, inner] of value.entries()) yield* strangersIn(item, inner, [...path, index], homes);
  if (entries && Array.isArray(value)) yield { path, reason: 'Expected an object, but found a list.' };
  if (!entries || !isObject(value)) return;
  for (const [name, inner] of Object.entries(value)) {
    const member = Object.hasOwn(entries, name) ? entries[name] : undefined;
    if (member) yield* strangersIn(member, inner, [...path, name], homes);
    else yield { path, reason: explainUnknown(name, Object.keys(entries), value, homes) };
  }
}

function expectationOf({ type, expected, requirement, message }: v.GenericIssue): string {
  const words: Record<string, string> = {
    string: 'text in quotes',
    number: 'a number without quotes',
    boolean: 'true or false without quotes',
    array: 'a list',
    object: 'an object',
    integer: 'a whole number',
    non_empty: 'text that is not empty',
    min_value: `at least ${requirement}`,
    max_value: `at most ${requirement}`,
    max_length: `at most ${requirement} characters`,
    regex: `text that matches ${expected}`,
    picklist: `one of ${expected?.replace(/^\(|\)$/g, '').replaceAll(' | ', ', ')}`,
  };
  // A check has a message of our own. Those of valibot quote the value at any length.
  return type === 'check' ? message : `Expected ${words[type] ?? expected}`;
}

function faultOf(issue: v.GenericIssue): Fault {
  const path = issue.path?.map(({ key }) => key as Path[number]) ?? [];
  // JSON has no `undefined`.
  if (issue.input === undefined) return { path: path.slice(0, -1), reason: `"${path.at(-1)}" is missing.` };
  return { path, reason: `${expectationOf(issue)}, but found ${describe(issue.input)}.` };
}

/** An unknown member is told first, since a misspelled one is also missing. */
export function readStrictly<Schema extends v.GenericSchema>(
  schema: Schema,
  json: unknown,
): { output: v.InferOutput<Schema> } | { fault: Fault } {
  const [stranger] = strangersIn(schema, json, [], homesIn(schema));
  if (stranger) return { fault: stranger };
  const result = v.safeParse(schema, json, { abortEarly: true });
  return result.success ? { output: result.output } : { fault: faultOf(result.issues[0]) };
}
