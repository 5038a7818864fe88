/** Taken before the page's first script can replace them. */
export const { apply, construct, defineProperty, deleteProperty, getOwnPropertyDescriptor } = Reflect;
export const { create, defineProperties, entries, getOwnPropertyDescriptors, keys, setPrototypeOf } = Object;
export const { parse, stringify } = JSON;
export const NativeDOMException = DOMException;
export const NativePromise = Promise;
export const NativeTypeError = TypeError;
