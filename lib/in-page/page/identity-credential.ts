import type { CredentialData, PageError } from '../../shared/messages/page.ts';
import { attributes, interfaceObject, operation } from './bindings.ts';
import {
  apply,
  construct,
  create,
  defineProperty,
  getOwnPropertyDescriptor,
  NativeDOMException,
  parse,
} from './built-ins.ts';
import type { BridgeClient } from './calls.ts';
import { canParseUrl, providerConfig, requireClientId } from './options.ts';
import { dictionary, domString, executing, incomplete, Refusal, requireArgument, usvString } from './webidl.ts';

/** https://w3c-fedid.github.io/FedCM/#browser-api-identity-credential-error-interface */
export function defineIdentityCredentialError() {
  const name = 'IdentityCredentialError';
  // `code` is the earlier name of `error`, and sites still read it.
  const slots = new WeakMap<object, { code: string; error: string; url: string }>();
  const IdentityCredentialError = interfaceObject(name, {
    parent: NativeDOMException,
    members: attributes(slots, ['code', 'error', 'url']),
    construct([message = '', options], newTarget) {
      try {
        const exception = construct(NativeDOMException, [`${message}`, name], newTarget);
        const init = dictionary(`${name}Init`, options, `Failed to construct '${name}': `, false);
        const error = init.optional('error', domString) ?? '';
        slots.set(exception, { code: error, error, url: init.optional('url', usvString) ?? '' });
        return exception;
      } catch (error) {
        throw error instanceof Refusal ? error.error : error;
      }
    },
  });
  const createError = (message: string, init: PageError): Error => construct(IdentityCredentialError, [message, init]);
  return { IdentityCredentialError, createError };
}

/** https://w3c-fedid.github.io/FedCM/#browser-api-identity-credential-interface */
export function defineIdentityCredential({ invoke }: BridgeClient) {
  const slots = new WeakMap<object, { token: unknown; isAutoSelected: boolean; configURL: string }>();
  const isCredential = (value: unknown) => slots.has(value as object);
  const inherited = Credential.prototype;

  const disconnect = operation('disconnect', 1, (args) =>
    invoke('disconnect', (see) => {
      const where = executing('disconnect', 'IdentityCredential');
      const given = providerConfig('IdentityCredentialDisconnectOptions', requireArgument(args, where), where, see);
      const accountHint = given.members.required('accountHint', usvString);
      const clientId = requireClientId(given.clientId, where);
      if (!canParseUrl(given.configURL)) throw incomplete('configURL is invalid');
      return { call: { method: 'disconnect', configURL: given.configURL, clientId, accountHint } };
    }),
  );
  const IdentityCredential = interfaceObject('IdentityCredential', {
    parent: Credential,
    members: attributes(slots, ['token', 'isAutoSelected', 'configURL']),
    statics: { disconnect },
  });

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
      if (!defineProperty(inherited, name, { get })) defineProperty(IdentityCredential.prototype, name, { get });
    }
  }

  function createCredential(data: CredentialData): object {
    if (!taught) teachInheritedGetters();
    const credential = create(IdentityCredential.prototype);
    slots.set(credential, { ...data, token: parse(data.token) });
    return credential;
  }

  return { IdentityCredential, createCredential, isCredential };
}
