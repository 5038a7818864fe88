import type { UserInfo } from '../../shared/messages/page.ts';
import { EARLIER_METHODS } from '../../shared/protocol/earlier-drafts.ts';
import { defineInterface, operation } from './bindings.ts';
import { read, stringify } from './built-ins.ts';
import { invoke, notify } from './calls.ts';
import { canParseUrl, providerConfig, requireClientId } from './options.ts';
import { dictionary, domError, executing, incomplete, requireArgument, usvString } from './webidl.ts';

function tokenText(token: unknown): string {
  try {
    const text = stringify(token);
    if (text !== undefined) return text;
  } catch {
    // Refused below, like a value that JSON has no form for.
  }
  throw domError('DataError', 'Failed to convert token value.', 'invalid-options');
}

/** https://w3c-fedid.github.io/FedCM/#browser-api-identity-provider-interface */
export function defineIdentityProvider(acceptsEarlierDrafts: () => boolean) {
  const name = 'IdentityProvider';

  const getUserInfo = (args: unknown[]) =>
    invoke('getUserInfo', (see) => {
      const where = executing('getUserInfo', name);
      const { configURL, ...given } = providerConfig(
        'IdentityProviderConfig',
        requireArgument(args, where),
        where,
        see,
      );
      const clientId = requireClientId(given.clientId, where);
      if (!clientId || !canParseUrl(configURL)) throw incomplete('Provider information is incomplete.');
      return { call: { method: 'getUserInfo', configURL, clientId }, convert: (list: UserInfo[]) => list };
    });

  const resolve = (args: unknown[]) =>
    invoke('resolve', () => {
      const where = executing('resolve', name);
      const token = requireArgument(args, where);
      const accountId = dictionary('IdentityResolveOptions', args[1], where, false).optional('accountId', usvString);
      return { call: { method: 'resolve', token: tokenText(token), accountId } };
    });

  return defineInterface(name, () => ({
    statics: {
      close: operation('close', 0, () => notify({ method: 'close' })),
      getUserInfo: operation('getUserInfo', 1, getUserInfo),
      resolve: operation('resolve', 1, resolve),
    },
    // The methods of earlier drafts do not exist on the object. This notices a page that reads one, so that the log can
    // name its replacement.
    get(target, key) {
      if (key in target || (key !== 'recordSignIn' && key !== 'recordSignOut')) return read(target, key);
      const status = EARLIER_METHODS[key];
      notify({ method: 'refused', api: 'setStatus', note: { code: 'earlier-name', detail: key } });
      return acceptsEarlierDrafts() ? () => notify({ method: 'setStatus', status }) : undefined;
    },
  }));
}
