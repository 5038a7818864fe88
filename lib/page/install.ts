import { operation } from './bindings.ts';
import { createBridgeClient } from './calls.ts';
import { hear, tell } from './channel.ts';
import { FLAG, READY } from './flags.ts';
import { defineIdentityCredential, defineIdentityCredentialError } from './identity-credential.ts';
import { defineIdentityProvider } from './identity-provider.ts';
import { createLayout } from './layout.ts';
import { defineNavigatorLogin } from './navigator-login.ts';
import { requestOptions } from './options.ts';
import { isServedByBrowser, outrankingTypes } from './other-types.ts';
import { addRegistration } from './proposals.ts';
import { domError, executing, isObject, NativeDOMException, NativePromise, typeError } from './webidl.ts';

const { apply, defineProperty, deleteProperty, getOwnPropertyDescriptor } = Reflect;
const { then } = Promise.prototype;

/** `passOn` makes the call as if the wrapper were not there. */
type Wrapper = (args: unknown[], passOn: () => Promise<unknown>, self: unknown) => unknown;

/** A password manager that ran first may have put its own method on the instance; that is wrapped too. */
function wrapMethod(name: string, length: number, wrapper: Wrapper): void {
  for (const holder of [CredentialsContainer.prototype, navigator.credentials]) {
    const own = getOwnPropertyDescriptor(holder, name);
    const inner: unknown = own && Reflect.get(holder, name);
    if (typeof inner !== 'function') continue;
    const value = operation(name, length, (args, self) => wrapper(args, () => apply(inner, self, args), self));
    defineProperty(holder, name, own?.configurable ? { value, writable: own.writable ?? true } : { value });
  }
}

const isLocked = (holder: object) => {
  const own = getOwnPropertyDescriptor(holder, 'get');
  return own !== undefined && !own.configurable && !own.writable;
};

/** Returns the function that puts back what was there before. */
function replace(holder: object, name: string, descriptor: PropertyDescriptor): () => void {
  const before = getOwnPropertyDescriptor(holder, name);
  defineProperty(holder, name, { ...descriptor, configurable: true });
  return () => void (before ? defineProperty(holder, name, before) : deleteProperty(holder, name));
}

/** Gives the page the FedCM API. */
export function install(): void {
  if (!isSecureContext || !navigator.credentials) return;
  // If another script has locked `get`, we cannot serve it. Defining the interfaces would then only make sites detect
  // FedCM and drop their fallback.
  const holder = getOwnPropertyDescriptor(navigator.credentials, 'get')
    ? navigator.credentials
    : CredentialsContainer.prototype;
  if (isLocked(holder)) return;

  let mediator: 'extension' | 'native' | 'off' = 'extension';
  const flags = { earlierDrafts: false, proposals: false };
  const { IdentityCredentialError, createError } = defineIdentityCredentialError();
  const bridge = createBridgeClient(createError);
  const { IdentityCredential, createCredential, isCredential } = defineIdentityCredential(bridge);
  const IdentityProvider = defineIdentityProvider(bridge, () => flags.earlierDrafts);
  const { NavigatorLogin, getLogin } = defineNavigatorLogin(bridge);

  const interfaces = { IdentityCredential, IdentityCredentialError, IdentityProvider };
  const undo = [
    ...Object.entries({ ...interfaces, NavigatorLogin }).map(([name, value]) =>
      replace(window, name, { value, writable: true, enumerable: false }),
    ),
    replace(Navigator.prototype, 'login', { get: getLogin, enumerable: true }),
  ];

  /** False for a call that is left to the browser: it has no `identity`, or also has a type from other-types.ts. */
  function isOurs(options: object, identity: unknown): boolean {
    const other = identity === undefined ? undefined : outrankingTypes(options).find(isServedByBrowser);
    if (identity !== undefined && !other) return true;
    const { layout, see } = createLayout();
    see('options', options);
    const meansFedCm = other || layout[0]?.names.some((name) => /^(identity|providers)$/i.test(name));
    if (meansFedCm && mediator === 'extension') {
      bridge.notify({ method: 'refused', api: 'get', note: { code: 'identity-ignored', detail: other ?? '' }, layout });
    }
    return false;
  }

  wrapMethod('get', 0, ([options], passOn, self) => {
    if (mediator === 'native' || !isObject(options)) return passOn();
    let identity: unknown;
    let ours: boolean;
    try {
      identity = options.identity;
      ours = isOurs(options, identity);
    } catch (error) {
      return new NativePromise((_, reject) => reject(error));
    }
    if (!ours) return passOn();
    if (mediator === 'off') {
      return new NativePromise((_, reject) =>
        reject(new NativeDOMException('FedCM is not supported.', 'NotSupportedError')),
      );
    }
    return bridge.invoke('get', (see) => {
      const isContainer = isObject(self) && 'preventSilentAccess' in self;
      if (!isContainer) throw typeError(executing('get', 'CredentialsContainer'), 'Illegal invocation');
      return { ...requestOptions(options, identity, flags, see), convert: createCredential };
    });
  });

  wrapMethod('store', 1, ([credential], passOn) => {
    if (!isCredential(credential)) return passOn();
    return bridge.invoke('store', () => {
      throw domError(
        'NotSupportedError',
        'Store operation not permitted for this credential type.',
        'unsupported-options',
      );
    });
  });

  // The call also goes on to the browser, whose own "prevent silent access" flag still governs passwords.
  wrapMethod('preventSilentAccess', 0, (_, passOn) => {
    if (mediator !== 'extension') return passOn();
    return apply(
      then,
      bridge.invoke('get', () => ({ call: { method: 'preventSilentAccess' } })),
      [passOn, passOn],
    );
  });

  hear(window, FLAG, (flag) => {
    flags.earlierDrafts ||= flag === 'earlier-drafts';
    flags.proposals ||= flag === 'proposals';
    if (flag === 'proposals') addRegistration(IdentityProvider, bridge);
    if ((flag !== 'off' && flag !== 'native') || mediator === 'off') return;
    mediator = flag;
    for (const restore of undo) restore();
    if (flag === 'off') for (const name of Object.keys(interfaces)) deleteProperty(window, name);
  });
  tell(window, READY, '');
}
