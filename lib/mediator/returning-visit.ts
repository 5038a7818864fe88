/**
 * Saves a round trip where the site and the provider are connected. The well-known file keeps a provider from linking
 * the user to a site, and this provider has already signed them in to this one.
 */
import { ignore } from '../shared/async/ignore.ts';
import type { Config } from '../shared/protocol/config.ts';
import type { Connection } from '../state/schema.ts';
import { accountsUrlOf, withAccountsUrl } from '../state/site.ts';
import type { Environment } from './environment.ts';
import { type AccountsRequest, requestAccounts } from './fetch-the-accounts.ts';

interface Visit<Files> {
  /** Those of the one site and provider. With none, this is an ordinary fetch of the files. */
  connections: Connection[];
  /** False if the accounts are not to be fetched at all. */
  wantsAccounts: boolean;
  /** Fetches and checks the well-known file and the config. */
  fetchFiles(): Promise<Files>;
}

/** Requests the accounts at once. `take` gives that request if it is one to `url`, and can still be believed. */
function requestEarly(rememberedUrl: string, env: Environment) {
  const { trace } = env;
  trace.add('note', 'The site and the provider are connected, so the accounts are requested beside the config.');
  const request = requestAccounts(rememberedUrl, env);
  // One that is dropped is not cancelled, since it may bring a new session cookie.
  request.answer.catch(ignore);

  function reasonToDrop(url: string | undefined): string | undefined {
    if (!url) return 'there is no valid config';
    if (url !== rememberedUrl) return 'the config now names another URL';
    return request.isOutdated() ? 'the user has logged in or out since' : undefined;
  }

  return {
    take(url: string | undefined): AccountsRequest | undefined {
      const reason = reasonToDrop(url);
      if (!reason) return request;
      request.release();
      trace.add('note', `The answer to that early accounts request is not used: ${reason}.`);
      return undefined;
    },
  };
}

/** Resolves to the files, with `earlyAccounts` if the request that they lead to has been sent already. */
export async function fetchFilesAndAccounts<Files extends { config: Config }>(
  { connections, wantsAccounts, fetchFiles }: Visit<Files>,
  env: Environment,
): Promise<Files & { earlyAccounts?: AccountsRequest }> {
  const { caller, profile, settings, signal } = env;
  const [pair] = connections;
  if (!pair || settings.strict) return fetchFiles();
  const remembered = accountsUrlOf(connections);
  const fetching = fetchFiles();
  const early = remembered && wantsAccounts ? requestEarly(remembered, env) : undefined;
  const url = await fetching.then(({ config }) => config.accountsEndpoint, ignore);
  const earlyAccounts = early?.take(url);
  // After a failure none is remembered, so a provider with broken files gets its cookies only this once.
  if (url !== remembered && !signal.aborted)
    profile.updateSite(caller.topOrigin, (site) => withAccountsUrl(site, pair, url)).catch(ignore);
  return { ...(await fetching), earlyAccounts };
}
