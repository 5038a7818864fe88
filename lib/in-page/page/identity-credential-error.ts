import type { PageError } from '../../shared/messages/page.ts';
import { attributes, defineInterface } from './bindings.ts';
import { construct, NativeDOMException, NativeWeakMap } from './built-ins.ts';
import { dictionary, domString, Refusal, usvString } from './webidl.ts';

let IdentityCredentialError: ReturnType<typeof defineInterface>;

/** https://w3c-fedid.github.io/FedCM/#browser-api-identity-credential-error-interface */
export function defineIdentityCredentialError(): void {
  const name = 'IdentityCredentialError';
  // `code` is the earlier name of `error`, and sites still read it.
  const slots = new NativeWeakMap<object, { code: string; error: string; url: string }>();
  IdentityCredentialError = defineInterface(name, () => ({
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
  }));
}

export const createIdentityError = (message: string, init: PageError): Error =>
  construct(IdentityCredentialError, [message, init]);
