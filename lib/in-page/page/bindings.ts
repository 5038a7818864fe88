/** Builds objects with the shapes that WebIDL prescribes. */
import {
  create,
  defineProperties,
  defineProperty,
  getOwnPropertyDescriptors,
  NativeTypeError,
  setPrototypeOf,
} from './built-ins.ts';
import { asIfNative } from './stacks.ts';
import { ILLEGAL_INVOCATION } from './webidl.ts';

export const illegalInvocation = () => new NativeTypeError(ILLEGAL_INVOCATION);

/** A method of the given name and length, which is not a constructor. */
export function operation(name: string, length: number, run: (args: unknown[], self: unknown) => unknown) {
  const { method } = {
    method(...args: unknown[]): unknown {
      return asIfNative(method, () => run(args, this));
    },
  };
  return defineProperties(method, { name: { value: name }, length: { value: length } });
}

/** Read-only attributes that read `slots`, and throw for any object that is not in it. */
export function attributes<Slots extends object>(slots: WeakMap<object, Slots>, names: (keyof Slots & string)[]) {
  const read = slots.get.bind(slots);
  const members = {};
  for (const name of names) {
    const get = operation(`get ${name}`, 0, (_, self) => {
      const values = read(self as object);
      if (!values) throw illegalInvocation();
      return values[name];
    });
    defineProperty(members, name, { get, enumerable: true, configurable: true });
  }
  return members;
}

interface Shape {
  parent?: { prototype: object };
  members?: object;
  statics?: object;
  construct?(args: unknown[], newTarget: (...args: unknown[]) => object): object;
}

export function interfaceObject(name: string, { parent, members = {}, statics = {}, construct }: Shape) {
  function Interface(...args: unknown[]) {
    if (construct && new.target) return construct(args, new.target);
    const reason = construct
      ? "Please use the 'new' operator, this DOM object constructor cannot be called as a function."
      : 'Illegal constructor';
    throw new NativeTypeError(`Failed to construct '${name}': ${reason}`);
  }
  const prototype = create(parent?.prototype ?? Object.prototype, {
    ...getOwnPropertyDescriptors(members),
    constructor: { value: Interface, writable: true, configurable: true },
    [Symbol.toStringTag]: { value: name, configurable: true },
  });
  if (parent) setPrototypeOf(Interface, parent);
  return defineProperties(Interface, {
    name: { value: name },
    prototype: { value: prototype, writable: false },
    ...getOwnPropertyDescriptors(statics),
  });
}
