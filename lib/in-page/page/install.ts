import {
  defineProperty,
  deleteProperty,
  entries,
  getOwnPropertyDescriptor,
  keys,
  NativeDOMException,
} from './built-ins.ts';
import { createBridgeClient } from './calls.ts';
import { hear, tell } from './channel.ts';
import { followReplacements, isGetLocked, wrapMethod } from './container.ts';
import { FLAG, READY } from './flags.ts';
import { defineIdentityCredential, defineIdentityCredentialError } from './identity-credential.ts';
import { defineIdentityProvider } from './identity-provider.ts';
import { createLayout } from './layout.ts';
import { defineNavigatorLogin } from './navigator-login.ts';
import { GET, requestOptions } from './options.ts';
import { isServedByBrowser, outrankingTypes } from './other-types.ts';
import { addRegistration } from './proposals.ts';
import { ILLEGAL_INVOCATION, isObject, typeError, unsupported } from './webidl.ts';

/** Returns the function that puts back what was there before. */
function replace(holder: object, name: string, descriptor: PropertyDescriptor): () => void {
  const before = getOwnPropertyDescriptor(holder, name);
  defineProperty(holder, name, { ...descriptor, configurable: true });
  return () => void (before ? defineProperty(holder, name, before) : deleteProperty(holder, name));
}

/** Gives the page the FedCM API. */
export function install(): void {
  if (!isSecureContext || !navigator.credentials) return;
  const { IdentityCredentialError, createError } = defineIdentityCredentialError();
  const bridge = createBridgeClient(createError);
  // If another script has locked `get`, we cannot serve it. Defining the interfaces would then only make sites detect
  // FedCM and drop their fallback.
  if (isGetLocked()) return void bridge.reportShutOut();

  let mediator: 'extension' | 'native' | 'off' = 'extension';
  const flags = { earlierDrafts: false, proposals: false };
  const { IdentityCredential, createCredential, isCredential } = defineIdentityCredential(bridge);
  const IdentityProvider = defineIdentityProvider(bridge, () => flags.earlierDrafts);
  const { NavigatorLogin, getLogin } = defineNavigatorLogin(bridge);

  const interfaces = { IdentityCredential, IdentityCredentialError, IdentityProvider };
  const undo = [
    ...entries({ ...interfaces, NavigatorLogin }).map(([name, value]) =>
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
    const { identity } = options;
    if (!isOurs(options, identity)) return passOn();
    if (mediator === 'off') throw new NativeDOMException('FedCM is not supported.', 'NotSupportedError');
    return bridge.invoke('get', (see) => {
      const isContainer = isObject(self) && 'get' in self;
      if (!isContainer) throw typeError(GET, ILLEGAL_INVOCATION);
      return { ...requestOptions(options, identity, flags, see), convert: createCredential };
    });
  });

  wrapMethod('store', 1, ([credential], passOn) => {
    if (!isCredential(credential)) return passOn();
    return bridge.invoke('store', () => {
      throw unsupported('Store operation not permitted for this credential type.');
    });
  });

  // The browser has a flag of its own, for passwords. It is told at once, since a page that signs out may be leaving.
  wrapMethod('preventSilentAccess', 0, async (_, passOn) => {
    const ofBrowser = passOn();
    // Our failure is no reason to fail a site that uses only passwords.
    const ours =
      mediator === 'extension' &&
      bridge.invoke('get', () => ({ call: { method: 'preventSilentAccess' } })).catch(() => {});
    await ofBrowser;
    await ours;
  });

  /** Puts back the browser's own FedCM, or leaves the page with none. */
  function stepAside(next: 'native' | 'off'): void {
    if (mediator === 'off') return;
    mediator = next;
    for (const restore of undo) restore();
    if (next === 'off') for (const name of keys(interfaces)) deleteProperty(window, name);
  }

  function withdraw(): void {
    stepAside('off');
    bridge.reportShutOut();
  }
  followReplacements(() => mediator === 'extension', withdraw);

  hear(window, FLAG, (flag) => {
    flags.earlierDrafts ||= flag === 'earlier-drafts';
    flags.proposals ||= flag === 'proposals';
    if (flag === 'proposals') addRegistration(IdentityProvider, bridge);
    if (flag === 'off' || flag === 'native') stepAside(flag);
  });
  tell(window, READY, '');
}
