/**
 * Builds objects with the shapes that WebIDL prescribes. Each function is handed out as a proxy, whose `toString()`
 * gives "[native code]". Sites take any other text for a browser that has been tampered with.
 */
import {
  create,
  define,
  entries,
  getOwnPropertyDescriptors,
  NativeProxy,
  NativeTypeError,
  setPrototypeOf,
  toStringTag,
} from './built-ins.ts';
import { replaceGlobal } from './globals.ts';
import { asIfNative } from './stacks.ts';
import { ILLEGAL_INVOCATION } from './webidl.ts';

export const illegalInvocation = () => new NativeTypeError(ILLEGAL_INVOCATION);

type Run = (args: unknown[], self: unknown) => unknown;
type Method = (...args: unknown[]) => unknown;

/** A function with the name and length of `original`, which calls `run` in its place. */
export function inPlaceOf(original: Method, run: Run): Method {
  const apply = (_: unknown, self: unknown, args: unknown[]): unknown => asIfNative(apply, () => run(args, self));
  return new NativeProxy(original, { __proto__: null, apply } as ProxyHandler<Method>);
}

/** A method of the given name and length, which is not a constructor. */
export function operation(name: string, length: number, run: Run): Method {
  const method = () => {};
  define(method, 'name', { value: name });
  define(method, 'length', { value: length });
  return inPlaceOf(method, run);
}

/** Read-only attributes that read `slots`, and throw for any object that is not in it. */
export function attributes<Slots extends object>(slots: WeakMap<object, Slots>, names: (keyof Slots & string)[]) {
  const members = {};
  for (const name of names) {
    const get = operation(`get ${name}`, 0, (_, self) => {
      const values = slots.get(self as object);
      if (!values) throw illegalInvocation();
      return values[name];
    });
    define(members, name, { get, enumerable: true, configurable: true });
  }
  return members;
}

interface Shape {
  parent?: { prototype: object };
  members?: object;
  statics?: object;
  construct?(args: unknown[], newTarget: (...args: unknown[]) => object): object;
  /** Takes the place of reading a static member. */
  get?(target: object, key: PropertyKey): unknown;
}

function copy(from: object | undefined, to: object): void {
  for (const [key, descriptor] of entries(getOwnPropertyDescriptors(from ?? {}))) define(to, key, descriptor);
}

/** Defines the global `name`. `describe` is called when the page first looks into the object, which in most frames is never. */
export function defineInterface(name: string, describe: () => Shape) {
  let shape: Shape | undefined;

  function Interface(...args: unknown[]) {
    if (shape?.construct && new.target) return shape.construct(args, new.target);
    const reason = shape?.construct
      ? "Please use the 'new' operator, this DOM object constructor cannot be called as a function."
      : 'Illegal constructor';
    throw new NativeTypeError(`Failed to construct '${name}': ${reason}`);
  }

  function build(): Shape {
    const described = describe();
    const { parent, members, statics } = described;
    const prototype = parent ? create(parent.prototype) : {};
    copy(members, prototype);
    define(prototype, 'constructor', { value: exposed, writable: true, configurable: true });
    define(prototype, toStringTag, { value: name, configurable: true });
    if (parent) setPrototypeOf(Interface, parent);
    define(Interface, 'name', { value: name });
    define(Interface, 'prototype', { value: prototype, writable: false });
    copy(statics, Interface);
    return setPrototypeOf(described, null);
  }

  // Whatever is done with a proxy starts by asking its handler for a trap.
  function findTrap(_: unknown, trap: PropertyKey) {
    shape ??= build();
    return trap === 'get' ? shape.get : undefined;
  }
  const exposed = new NativeProxy(Interface, new NativeProxy({}, { get: findTrap }));
  replaceGlobal(window, name, { value: exposed, writable: true });
  return exposed;
}
