import type { CredentialData } from '../../shared/messages/page.ts';
import { attributes, defineInterface, operation } from './bindings.ts';
import { apply, create, define, getOwnPropertyDescriptor, NativeWeakMap, parse } from './built-ins.ts';
import { invoke } from './calls.ts';
import { canParseUrl, providerConfig, requireClientId } from './options.ts';
import { executing, incomplete, requireArgument, usvString } from './webidl.ts';

/** An insecure page has none. */
const NativeCredential = globalThis.Credential;

/** https://w3c-fedid.github.io/FedCM/#browser-api-identity-credential-interface */
export function defineIdentityCredential() {
  const slots = new NativeWeakMap<object, { token: unknown; isAutoSelected: boolean; configURL: string }>();
  const isCredential = (value: unknown) => slots.has(value as object);
  const inherited = NativeCredential.prototype;

  const disconnect = (args: unknown[]) =>
    invoke('disconnect', (see) => {
      const where = executing('disconnect', 'IdentityCredential');
      const given = providerConfig('IdentityCredentialDisconnectOptions', requireArgument(args, where), where, see);
      const accountHint = given.members.required('accountHint', usvString);
      const clientId = requireClientId(given.clientId, where);
      if (!canParseUrl(given.configURL)) throw incomplete('configURL is invalid');
      return { call: { method: 'disconnect', configURL: given.configURL, clientId, accountHint } };
    });
  const IdentityCredential = defineInterface('IdentityCredential', () => ({
    parent: NativeCredential,
    members: attributes(slots, ['token', 'isAutoSelected', 'configURL']),
    statics: { disconnect: operation('disconnect', 1, disconnect) },
  }));

  /**
   * The native `id` and `type` getters of `Credential` throw for our objects, so they are wrapped. That waits for the
   * first credential, to leave the prototype alone on pages that never sign in.
   */
  let taught = false;
  function teachInheritedGetters() {
    taught = true;
    for (const [name, value] of [
      ['id', ''],
      ['type', 'identity'],
    ] as const) {
      const native = getOwnPropertyDescriptor(inherited, name)?.get;
      const get = operation(`get ${name}`, 0, (_, self) =>
        isCredential(self) ? value : native && apply(native, self, []),
      );
      if (!define(inherited, name, { get })) define(IdentityCredential.prototype, name, { get });
    }
  }

  function createCredential(data: CredentialData): object {
    if (!taught) teachInheritedGetters();
    const credential = create(IdentityCredential.prototype);
    slots.set(credential, { ...data, token: parse(data.token) });
    return credential;
  }

  return { createCredential, isCredential };
}
