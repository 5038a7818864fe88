import type { CheckRequest } from '../../shared/messages/check.ts';
import type { FetchEvent, LogEntry } from '../../shared/messages/log.ts';

function listsOneAccount(fetch?: FetchEvent): boolean {
  try {
    return JSON.parse(fetch?.responseBody ?? '').accounts.length === 1;
  } catch {
    return false;
  }
}

/**
 * A call's values for the checker, one set for each provider. It asks for a token only where the call did, which
 * the user had agreed to, and it never disconnects.
 */
export function checkRequestsOf({ providers = [], mode, origin, events }: LogEntry): CheckRequest[] {
  const fetches = events.filter((event) => event.kind === 'fetch');
  return providers
    .filter(({ configURL }) => /^https?:/.test(configURL) && URL.canParse(configURL) && URL.canParse(origin))
    .map(({ configURL, clientId, nonce = '', params, loginHint, domainHint, fields, isRegistered: registered }) => {
      const own = fetches.filter(({ url }) => URL.parse(url)?.origin === new URL(configURL).origin);
      const form = own
        .filter(({ resource }) => resource === 'assertion')
        .map(({ requestBody }) => new URLSearchParams(requestBody))
        .findLast((sent) => sent.get('client_id') === clientId);
      const id = form?.get('account_id') || undefined;
      // The log hides an id that a cookie holds too. Among several accounts, the checker then asks which one is meant.
      const isTheOnlyOne =
        id?.includes('[redacted]') && listsOneAccount(own.findLast(({ resource }) => resource === 'accounts'));
      return {
        configUrl: configURL,
        clientId,
        rpOrigin: origin,
        nonce,
        params,
        loginHint,
        domainHint,
        mode,
        isAutoSelected: form?.get('is_auto_selected') === 'true',
        fields,
        account: isTheOnlyOne ? undefined : id,
        registered,
        assertion: form !== undefined,
      };
    });
}
