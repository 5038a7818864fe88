/**
 * Every global that the page script uses, taken before the page's first script can replace it. No function in this
 * folder may name a global, other than `window` and `document`, which cannot be replaced. A test checks that.
 */
export const {
  apply,
  construct,
  deleteProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  get: read,
  set: write,
} = Reflect;
export const { create, entries, getOwnPropertyDescriptors, keys, setPrototypeOf } = Object;
export const { parse, stringify } = JSON;
export const { iterator, toStringTag } = Symbol;
export const NativeDOMException = DOMException;
export const NativePromise = Promise;
export const NativeProxy = Proxy;
export const NativeTypeError = TypeError;
export const NativeWeakMap = WeakMap;
export const navigatorPrototype = Navigator.prototype;
export const { isSecureContext: isSecure, navigator: ownNavigator, setTimeout: startTimer } = window;

const { defineProperties } = Object;

/** Returns false if the property is locked. Firefox compiles `defineProperty` anew in each frame, but not this one. */
export function define(holder: object, key: PropertyKey, descriptor: PropertyDescriptor): boolean {
  try {
    defineProperties(holder, { [key]: { __proto__: null, ...descriptor } as PropertyDescriptor });
    return true;
  } catch {
    return false;
  }
}
