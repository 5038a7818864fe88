/** The few WebIDL conversions that the API needs, with Chromium's messages. */
import type { Note } from '../../shared/messages/page.ts';
import { apply, iterator, NativeDOMException, NativeTypeError } from './built-ins.ts';

/** A rejection that the page script decides on itself, with what the log should say of it. */
export class Refusal {
  declare readonly error: Error;
  declare readonly note: Note;

  constructor(error: Error, code: Note['code'], detail = error.message) {
    this.error = error;
    this.note = { code, detail };
  }
}

export const typeError = (where: string, message: string) =>
  new Refusal(new NativeTypeError(`${where}${message}`), 'invalid-options');

export const domError = (name: string, message: string, code: Note['code'], detail?: string) =>
  new Refusal(new NativeDOMException(message, name), code, detail);

export const unsupported = (message: string) => domError('NotSupportedError', message, 'unsupported-options');

/** Only the log gets `detail`. */
export const incomplete = (message: string, detail?: string) =>
  domError('InvalidStateError', message, 'provider-incomplete', detail && `${message} ${detail}`);

export const ILLEGAL_INVOCATION = 'Illegal invocation';

/** `where` is the start of any error message. */
export type Convert<Value> = (value: unknown, where: string) => Value;

export const isObject = (value: unknown): value is Record<PropertyKey, unknown> =>
  (typeof value === 'object' && value !== null) || typeof value === 'function';

export const domString: Convert<string> = (value, where) => {
  if (typeof value === 'symbol') throw typeError(where, 'Cannot convert a Symbol value to a string');
  return `${value}`;
};
export const usvString: Convert<string> = (value, where) => domString(value, where).toWellFormed();
export const any: Convert<unknown> = (value) => value;

export const badEnumValue = (name: string, text: string) =>
  `The provided value '${text}' is not a valid enum value of type ${name}.`;

export function enumeration<const Value extends string>(name: string, values: Value[]): Convert<Value> {
  return (value, where) => {
    const text = domString(value, where) as Value;
    if (values.includes(text)) return text;
    throw typeError(where, badEnumValue(name, text));
  };
}

export function sequence<Item>(convert: Convert<Item>): Convert<Item[]> {
  return (value, where) => {
    if (!isObject(value)) throw typeError(where, 'The provided value cannot be converted to a sequence.');
    const iterate = value[iterator];
    if (typeof iterate !== 'function') throw typeError(where, 'The object must have a callable @@iterator property.');
    const items: Item[] = [];
    for (const item of { [iterator]: () => apply(iterate, value, []) } as unknown as Iterable<unknown>) {
      items.push(convert(item, where));
    }
    return items;
  };
}

/** Reads a dictionary's members one by one. The caller keeps to WebIDL's order. */
export function dictionary(name: string, value: unknown, where: string, hasRequired = true) {
  const absent = value === undefined || value === null;
  if (absent ? hasRequired : !isObject(value)) throw typeError(where, `The provided value is not of type '${name}'.`);
  const at = (key: string, from = name) => `${where}Failed to read the '${key}' property from '${from}': `;

  function optional<Value>(key: string, convert: Convert<Value>, from?: string): Value | undefined {
    const member = isObject(value) ? value[key] : undefined;
    return member === undefined ? undefined : convert(member, at(key, from));
  }

  function required<Value>(key: string, convert: Convert<Value>, from?: string): Value {
    const member = optional(key, convert, from);
    if (member === undefined) throw typeError(at(key, from), 'Required member is undefined.');
    return member;
  }

  return { at, optional, required };
}

export const executing = (method: string, on: string) => `Failed to execute '${method}' on '${on}': `;

export function requireArgument(args: unknown[], where: string): unknown {
  if (args.length === 0) throw typeError(where, '1 argument required, but only 0 present.');
  return args[0];
}
