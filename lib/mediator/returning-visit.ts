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

/**
 * Resolves to the files, with `earlyAccounts` if the request that they lead to has been sent already. `connections` are
 * those of the one site and provider. With none, this is an ordinary fetch of the files.
 */
export async function withEarlyAccounts<Files extends { config: Config }>(
  fetching: Promise<Files>,
  connections: Connection[],
  env: Environment,
): Promise<Files & { earlyAccounts?: AccountsRequest }> {
  const { caller, profile, settings, signal, trace } = env;
  const [pair] = connections;
  if (!pair || settings.strict) return fetching;
  const remembered = accountsUrlOf(connections);
  const early = remembered ? requestAccounts(remembered, env) : undefined;
  if (early)
    trace.add('note', 'The site and the provider are connected, so the accounts are requested beside the config.');
  // One that is dropped is not cancelled, since it may bring a new session cookie.
  early?.answer.catch(ignore);

  const url = await fetching.then(({ config }) => config.accountsEndpoint, ignore);
  // After a failure none is remembered, so a provider with broken files gets its cookies only this once.
  if (url !== remembered && !signal.aborted)
    profile.updateSite(caller.topOrigin, (site) => withAccountsUrl(site, pair, url)).catch(ignore);
  if (!early || (url === remembered && !early.isOutdated())) return { ...(await fetching), earlyAccounts: early };
  const change = url === remembered ? 'the user has logged in or out since' : 'the config now names another URL';
  const reason = url ? change : 'there is no valid config';
  trace.add('note', `The answer to that early accounts request is not used: ${reason}.`);
  return fetching;
}
