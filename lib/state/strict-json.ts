/** Reads JSON that somebody may have edited by hand. Nothing in it is passed over, and a refusal names the place. */
import { visit } from 'jsonc-parser';
import * as v from 'valibot';
import { isObject } from '../shared/protocol/members.ts';
import { quote } from '../shared/text/quote.ts';
import { unknownName } from '../shared/text/unknown-name.ts';

const MAX_SHOWN_DEPTH = 8;
/** Where valibot's `expected` is a formula, or nothing. */
const EXPECTED: Record<string, string> = { integer: 'a whole number', non_empty: 'some text', max_length: 'less text' };

export const strictObject = <Entries extends v.ObjectEntries>(entries: Entries) =>
  v.strictObject(entries, ({ input }) =>
    typeof input === 'string' ? unknownName(input, Object.keys(entries), 'member') : '',
  );

/** A list in which no two items have the same `nameOf`. A refusal calls an item by `labelOf`. */
export const listOf = <Item>(item: v.GenericSchema<unknown, Item>, nameOf: (item: Item) => unknown, labelOf = nameOf) =>
  v.pipe(
    v.array(item),
    v.rawCheck(({ dataset, addIssue }) => {
      const seen = new Set();
      for (const each of dataset.typed ? dataset.value : []) {
        if (seen.has(nameOf(each))) return addIssue({ message: `${quote(String(labelOf(each)))} is listed twice.` });
        seen.add(nameOf(each));
      }
    }),
  );

function refusal(path: unknown[], reason: string): Error {
  const steps = path.slice(0, MAX_SHOWN_DEPTH).map((key) => (/^\w{1,40}$/.test(`${key}`) ? key : quote(`${key}`)));
  return new Error(`The file is not valid at ${steps.join('.') || 'the top level'}: ${reason}`);
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (Array.isArray(value)) return 'a list';
  return isObject(value) ? 'an object' : String(value);
}

const isUnknownMember = ({ expected }: v.GenericIssue) => expected === 'never';

function refusalFor(issue: v.GenericIssue): Error {
  const { type, input, expected, message } = issue;
  const path = issue.path?.map(({ key }) => key) ?? [];
  // Valibot takes a list for an object, and would tell of its members.
  if (issue.path?.at(-1)?.type === 'object' && Array.isArray(issue.path.at(-1)?.input))
    return refusal(path.slice(0, -1), 'Expected Object, but found a list.');
  if (isUnknownMember(issue)) return refusal(path.slice(0, -1), message);
  // JSON has no `undefined`.
  if (input === undefined) return refusal(path.slice(0, -1), `${expected} is missing.`);
  if (type === 'raw_check') return refusal(path, message);
  // A check has a message of our own. Those of valibot quote the value at any length.
  const expectation = type === 'check' ? message : `Expected ${EXPECTED[type] ?? expected}`;
  return refusal(path, `${expectation}, but found ${describe(input)}.`);
}

/** `json` is what `JSON.parse` has made of `text`. That silently keeps only the last of a member written twice. */
export function readStrictly<Output>(schema: v.GenericSchema<unknown, Output>, json: unknown, text: string): Output {
  const result = v.safeParse(schema, json, { abortPipeEarly: true });
  // An unknown member is told first, since a misspelled one is also missing.
  if (!result.success) throw refusalFor(result.issues.find(isUnknownMember) ?? result.issues[0]);
  const places = new Set<string>();
  visit(text, {
    onObjectProperty(name, _offset, _length, _line, _column, getPath) {
      const place = JSON.stringify([getPath(), name]);
      if (places.has(place)) throw refusal(getPath(), `${quote(name)} is written twice.`);
      places.add(place);
    },
  });
  return result.output;
}
