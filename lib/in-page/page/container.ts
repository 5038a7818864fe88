/** Puts our methods on `navigator.credentials`, which password managers wrap, lock or replace, before us or after. */
import { operation } from './bindings.ts';
import { apply, defineProperties, defineProperty, getOwnPropertyDescriptor, NativePromise } from './built-ins.ts';

/** `passOn` makes the call as if the wrapper were not there. What a wrapper throws becomes the rejection. */
type Wrapper = (args: unknown[], passOn: () => unknown, self: unknown) => unknown;

/** An insecure page has none, and there nothing of this file is called. */
const prototype = globalThis.CredentialsContainer?.prototype;

/** Returns the new method, if `holder` had one of its own to wrap. */
function wrapOwn(holder: object, name: string, length: number, wrapper: Wrapper): unknown {
  const own = getOwnPropertyDescriptor(holder, name);
  const inner: unknown = own && (own.value ?? Reflect.get(holder, name));
  if (typeof inner !== 'function') return undefined;
  const value = operation(name, length, (args, self) => {
    try {
      return wrapper(args, () => apply(inner, self, args), self);
    } catch (error) {
      return NativePromise.reject(error);
    }
  });
  defineProperty(holder, name, own?.configurable ? { value, writable: own.writable ?? true } : { value });
  return value;
}

/** A password manager that ran first may have put its own method on the instance; that is wrapped too. */
export function wrapMethod(name: string, length: number, wrapper: Wrapper): void {
  for (const holder of [prototype, navigator.credentials]) wrapOwn(holder, name, length, wrapper);
}

export function isGetLocked(): boolean {
  const own = getOwnPropertyDescriptor(navigator.credentials, 'get') ?? getOwnPropertyDescriptor(prototype, 'get');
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
  const ofPrototype = () => getOwnPropertyDescriptor(Navigator.prototype, 'credentials');
  const getter = ofPrototype()?.get;
  if (!getter) return;
  const original = apply(getter, navigator, []);
  let knownSource: unknown;

  const serveIfNull: Wrapper = async (args, passOn) => {
    const { identity, publicKey } = Object(args[0]);
    if (!identity || publicKey) return passOn();
    // A call without providers is feature detection, which wants its getters read before the call returns.
    return ('providers' in Object(identity) && (await passOn())) || apply(get, original, args);
  };

  async function adopt(container: CredentialsContainer): Promise<void> {
    // Without this method a site could not stop the automatic sign-in after its user has signed out.
    if (!container.preventSilentAccess)
      Reflect.set(container, 'preventSilentAccess', preventSilentAccess.bind(original));
    const holder = getOwnPropertyDescriptor(container, 'get') ? container : Reflect.getPrototypeOf(container);
    const wrapped = holder && holder !== prototype && wrapOwn(holder, 'get', 0, serveIfNull);
    // A getter marks this as feature detection, which stays out of the log.
    const detection = defineProperties({}, { mode: { get() {} } });
    if (container.get !== wrapped && !(await container.get({ identity: detection } as object))) onShutOut();
  }

  /**
   * Waits for the running script to end, which is before any other can start. It calls a getter only when that is new.
   * Otherwise two copies of us, as Firefox leaves in a page after an update, would wake each other without end.
   */
  async function lookSoon(): Promise<void> {
    try {
      await undefined;
      const now = getOwnPropertyDescriptor(navigator, 'credentials') ?? ofPrototype();
      const source = now?.get ?? now?.value;
      if (source === knownSource || !isWanted()) return;
      knownSource = source;
      if (navigator.credentials !== original) await adopt(navigator.credentials);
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
  defineProperty(Navigator.prototype, 'credentials', { get: new Proxy(getter, handler) });
  addEventListener('readystatechange', lookSoon, true);
  void lookSoon();
}
