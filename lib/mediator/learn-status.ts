/**
 * Many providers never set a login status, and none has for a login from before the extension was installed. So that
 * their users still get a notice, a provider's site gets one accounts request in a browser session without being asked.
 */
import { abortable } from '../shared/async/abortable.ts';
import { Failure } from '../shared/diagnostics/failures.ts';
import { isLocalHost } from '../shared/policy/local-hosts.ts';
import { siteHost } from '../shared/policy/sites.ts';
import type { Environment } from './environment.ts';
import { fetchTheAccounts } from './fetch-the-accounts.ts';
import { getLoginStatus } from './gates.ts';
import { forProvider, requester } from './url-gate.ts';
import type { ProviderSource } from './variations.ts';

/** For a provider whose status is unknown. Resolves if it turns out to be logged in. */
export async function learnStatus(source: ProviderSource, env: Environment): Promise<void> {
  const { hasCookies, profile, signal, trace } = env;
  const { origin, hostname } = new URL(source.configURL);

  async function ask(stopped: AbortSignal): Promise<void> {
    trace.add('note', `The accounts of ${origin} are requested only to learn its login status.`);
    const { config } = await source.fetchConfig(stopped);
    const accounts = await fetchTheAccounts(config, forProvider(source, { ...env, signal: stopped }));
    if (accounts instanceof Failure) throw accounts;
  }

  // A provider under development is restarted often, and may have no cookies yet.
  if (isLocalHost(hostname)) await ask(signal);
  else if (await hasCookies(source.configURL, requester(origin, env).cookies)) {
    signal.throwIfAborted();
    // The try outlives its call, or a page that aborts and calls again would waste it for all sites.
    await abortable(profile.statusTries.once(siteHost(origin), ask), signal);
  } else throw new Failure('idp-no-cookies', origin);

  const { known, loggedOut } = await getLoginStatus(origin, env);
  if (loggedOut || !known) throw loggedOut ?? new Failure('idp-status-unknown', origin);
}
