/** Adds our interfaces to the page, and takes them away again. */
import { define, deleteProperty, getOwnPropertyDescriptor } from './built-ins.ts';

/** Puts back what was there before. With `isOff`, that leaves out the browser's own FedCM. */
export let restoreGlobals = (_isOff: boolean) => {};

export function replaceGlobal(holder: object, name: string, descriptor: PropertyDescriptor): void {
  const before = getOwnPropertyDescriptor(holder, name);
  const restoreOthers = restoreGlobals;
  define(holder, name, { ...descriptor, configurable: true });
  restoreGlobals = (isOff) => {
    if (before && !(isOff && name.startsWith('Identity'))) define(holder, name, before);
    else deleteProperty(holder, name);
    restoreOthers(isOff);
  };
}
