import type { CheckRequest } from '../messages/check.ts';
import type { LogEntry } from '../messages/log.ts';

/**
 * A call's values for the checker, one set for each provider. It asks for a token only where the call did, which
 * the user had agreed to, and it never disconnects.
 */
export function checkRequestsOf({ providers = [], origin, events }: LogEntry): CheckRequest[] {
  const assertion = events
    .filter((event) => event.kind === 'fetch')
    .findLast(({ resource }) => resource === 'assertion');
  const form = new URLSearchParams(assertion?.requestBody);
  return providers
    .filter(({ configURL }) => /^https?:/.test(configURL) && URL.canParse(configURL) && URL.canParse(origin))
    .map(({ configURL, clientId, nonce = '', params, isRegistered: registered }) => {
      const wasAsked =
        URL.parse(assertion?.url ?? '')?.origin === new URL(configURL).origin && form.get('client_id') === clientId;
      const account = (wasAsked && form.get('account_id')) || undefined;
      return {
        configUrl: configURL,
        clientId,
        rpOrigin: origin,
        nonce,
        params,
        account,
        registered,
        assertion: wasAsked,
      };
    });
}
