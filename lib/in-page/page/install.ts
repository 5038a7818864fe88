import { isSecure, NativeDOMException, ownNavigator } from './built-ins.ts';
import { invoke, notify, reportShutOut } from './calls.ts';
import { hear, tell } from './channel.ts';
import { followReplacements, isGetLocked, wrapMethods } from './container.ts';
import { FLAG, READY } from './flags.ts';
import { restoreGlobals } from './globals.ts';
import { defineIdentityCredential } from './identity-credential.ts';
import { defineIdentityCredentialError } from './identity-credential-error.ts';
import { defineIdentityProvider } from './identity-provider.ts';
import { createLayout } from './layout.ts';
import { defineNavigatorLogin } from './navigator-login.ts';
import { GET, requestOptions } from './options.ts';
import { isServedByBrowser, outrankingTypes } from './other-types.ts';
import { addRegistration } from './proposals.ts';
import { ILLEGAL_INVOCATION, isObject, typeError, unsupported } from './webidl.ts';

/** Gives the page the FedCM API. Every frame of every page runs this, so it leaves all that it can to the first use. */
export function install(): void {
  if (!isSecure || !ownNavigator.credentials) return;
  // If another script has locked `get`, we cannot serve it. Defining the interfaces would then only make sites detect
  // FedCM and drop their fallback.
  if (isGetLocked()) return void reportShutOut();

  let mediator: 'extension' | 'native' | 'off' = 'extension';
  const flags = { earlierDrafts: false, proposals: false };
  defineIdentityCredentialError();
  const { createCredential, isCredential } = defineIdentityCredential();
  const IdentityProvider = defineIdentityProvider(() => flags.earlierDrafts);
  defineNavigatorLogin();

  /** False for a call that is left to the browser: it has no `identity`, or also has a type from other-types.ts. */
  function isOurs(options: object, identity: unknown): boolean {
    const other = identity === undefined ? undefined : outrankingTypes(options).find(isServedByBrowser);
    if (identity !== undefined && !other) return true;
    const { layout, see } = createLayout();
    see('options', options);
    const meansFedCm = other || layout[0]?.names.some((name) => /^(identity|providers)$/i.test(name));
    if (meansFedCm && mediator === 'extension') {
      notify({ method: 'refused', api: 'get', note: { code: 'identity-ignored', detail: other ?? '' }, layout });
    }
    return false;
  }

  wrapMethods({
    get([options], passOn, self) {
      if (mediator === 'native' || !isObject(options)) return passOn();
      const { identity } = options;
      if (!isOurs(options, identity)) return passOn();
      if (mediator === 'off') throw new NativeDOMException('FedCM is not supported.', 'NotSupportedError');
      return invoke('get', (see) => {
        const isContainer = isObject(self) && 'get' in self;
        if (!isContainer) throw typeError(GET, ILLEGAL_INVOCATION);
        return { ...requestOptions(options, identity, flags, see), convert: createCredential };
      });
    },

    store([credential], passOn) {
      if (!isCredential(credential)) return passOn();
      return invoke('store', () => {
        throw unsupported('Store operation not permitted for this credential type.');
      });
    },

    // The browser has a flag of its own, for passwords. It is told at once, since a page that signs out may be leaving.
    async preventSilentAccess(_, passOn) {
      const ofBrowser = passOn();
      // Our failure is no reason to fail a site that uses only passwords.
      const ours =
        mediator === 'extension' && invoke('get', () => ({ call: { method: 'preventSilentAccess' } })).catch(() => {});
      await ofBrowser;
      await ours;
    },
  });

  /** Puts back the browser's own FedCM, or leaves the page with none. */
  function stepAside(next: 'native' | 'off'): void {
    if (mediator === 'off') return;
    mediator = next;
    restoreGlobals(next === 'off');
  }

  function withdraw(): void {
    stepAside('off');
    reportShutOut();
  }
  followReplacements(() => mediator === 'extension', withdraw);

  hear(window, FLAG, (flag) => {
    flags.earlierDrafts ||= flag === 'earlier-drafts';
    flags.proposals ||= flag === 'proposals';
    if (flag === 'proposals') addRegistration(IdentityProvider);
    if (flag === 'off' || flag === 'native') stepAside(flag);
  });
  tell(window, READY, '');
}
