/** Puts our methods on `navigator.credentials`, which password managers wrap, lock or replace, before us or after. */
import { inPlaceOf } from './bindings.ts';
import {
  apply,
  define,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  NativePromise,
  NativeProxy,
  navigatorPrototype,
  ownNavigator,
  read,
  write,
} from './built-ins.ts';
import { listen } from './channel.ts';
import { isObject } from './webidl.ts';

/** `passOn` makes the call as if the wrapper were not there. What a wrapper throws becomes the rejection. */
type Wrapper = (args: unknown[], passOn: () => unknown, self: unknown) => unknown;
export type Wrappers = Record<'get' | 'store' | 'preventSilentAccess', Wrapper>;

/** An insecure page has none, and there nothing of this file is called. */
const prototype = globalThis.CredentialsContainer?.prototype;
/** Under this key, a container has its own frame's wrappers. */
const WRAPPERS = Symbol.for('fedcm-mediator');

/** Returns the new method, if `holder` had one of its own to wrap. */
function wrapOwn(holder: object, name: keyof Wrappers, wrapper: Wrapper): unknown {
  const own = getOwnPropertyDescriptor(holder, name);
  const inner = own && (own.value ?? read(holder, name));
  if (typeof inner !== 'function') return undefined;
  const value = inPlaceOf(inner, (args, self) => {
    try {
      return wrapper(args, () => apply(inner, self, args), self);
    } catch (error) {
      return NativePromise.reject(error);
    }
  });
  define(holder, name, own?.configurable ? { value, writable: own.writable ?? true } : { value });
  return value;
}

/**
 * A call belongs to the frame of the container that it is made on. Scripts borrow untouched methods from a new frame,
 * and remove that frame before they call them.
 */
export function wrapMethods(wrappers: Wrappers): void {
  define(prototype, WRAPPERS, { value: wrappers, configurable: true });
  function wrap(name: keyof Wrappers): void {
    const wrapper: Wrapper = (args, passOn, self) =>
      ((self as { [WRAPPERS]?: Wrappers })?.[WRAPPERS]?.[name] ?? wrappers[name])(args, passOn, self);
    wrapOwn(prototype, name, wrapper);
    // A password manager that ran first may have put its own method on the instance.
    wrapOwn(ownNavigator.credentials, name, wrapper);
  }
  wrap('get');
  wrap('store');
  wrap('preventSilentAccess');
}

export function isGetLocked(): boolean {
  const own = getOwnPropertyDescriptor(ownNavigator.credentials, 'get') ?? getOwnPropertyDescriptor(prototype, 'get');
  return own?.configurable === false && !own.writable;
}

/**
 * Some password managers replace `navigator.credentials` with an object whose `get()` answers null to all but passkeys.
 * FedCM never answers null, so such a call is then served by us. Any other answer stands, as it would without us.
 *
 * `onShutOut` is called for a replacement that answers null and cannot be changed.
 */
export function followReplacements(isWanted: () => boolean, onShutOut: () => void): void {
  const { get, preventSilentAccess } = prototype;
  const ofPrototype = () => getOwnPropertyDescriptor(navigatorPrototype, 'credentials');
  const getter = ofPrototype()?.get;
  if (!getter) return;
  const original = apply(getter, ownNavigator, []);

  const serveIfNull: Wrapper = async (args, passOn) => {
    const { identity, publicKey } = (args[0] ?? {}) as Record<string, unknown>;
    if (!identity || publicKey) return passOn();
    // A call without providers is feature detection, which wants its getters read before the call returns.
    return (isObject(identity) && 'providers' in identity && (await passOn())) || apply(get, original, args);
  };

  async function adopt(container: CredentialsContainer): Promise<void> {
    // Without this method a site could not stop the automatic sign-in after its user has signed out.
    if (!container.preventSilentAccess) write(container, 'preventSilentAccess', preventSilentAccess.bind(original));
    const holder = getOwnPropertyDescriptor(container, 'get') ? container : getPrototypeOf(container);
    const wrapped = holder && holder !== prototype && wrapOwn(holder, 'get', serveIfNull);
    // A getter marks this as feature detection, which stays out of the log.
    const detection = {
      get mode() {
        return undefined;
      },
    };
    if (container.get !== wrapped && !(await container.get({ identity: detection } as object))) onShutOut();
  }

  /**
   * Waits for the running script to end, which is before any other can start. It calls a getter only when that is new.
   * Otherwise two copies of us, as Firefox leaves in a page after an update, would wake each other without end.
   */
  async function lookSoon(): Promise<void> {
    try {
      await undefined;
      const now = getOwnPropertyDescriptor(ownNavigator, 'credentials') ?? ofPrototype();
      const source = now?.get ?? now?.value;
      if (source === knownSource || !isWanted()) return;
      knownSource = source;
      if (ownNavigator.credentials !== original) await adopt(ownNavigator.credentials);
    } catch {
      // It has passed the detection on to us, and we have rejected it.
    }
  }

  // No event tells of a replacement. But a manager first reads the original, to pass some calls on to it. A proxy that
  // looks for its trap and finds none lets us see that read, while the getter stays the browser's own.
  const handler = {
    get apply() {
      return void lookSoon();
    },
  };
  const watched = new NativeProxy(getter, handler);
  let knownSource: unknown = watched;
  define(navigatorPrototype, 'credentials', { get: watched });
  listen(window, 'readystatechange', lookSoon, { capture: true });
  if (getOwnPropertyDescriptor(ownNavigator, 'credentials')) void lookSoon();
}
