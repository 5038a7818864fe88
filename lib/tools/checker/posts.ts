/** The requests that may change something at the provider: those that were asked for, and the probes of its guards. */
import type { Assertion } from '../../shared/protocol/assertion.ts';
import type { Config } from '../../shared/protocol/config.ts';
import { chooseAccount, type Session } from './accounts.ts';
import { checkAssertion } from './assertion.ts';
import { type Checks, guardsOf } from './checks.ts';
import { checkDisconnect } from './disconnect.ts';
import { checkAccountsGuards } from './guards/accounts-guards.ts';

/** Returns the provider's answer to the site's own request for a token. */
export async function checkPosts(checks: Checks, config: Config, session: Session): Promise<Assertion | undefined> {
  const { options } = checks.assertion;
  const account = chooseAccount(session, config, options);
  const obstacle = typeof account === 'string' ? account : 'the config names no usable endpoint';
  for (const endpoint of ['assertion', 'disconnect'] as const)
    for (const check of [checks[endpoint], ...guardsOf(checks, endpoint)]) check.notChecked(obstacle);
  if (options.disconnect && !config.disconnectEndpoint)
    checks.disconnect.find('error', 'disconnect-no-endpoint', config.url);
  if (typeof session === 'string') {
    for (const check of guardsOf(checks, 'accounts')) check.notChecked(session);
    return undefined;
  }

  const url = config.idAssertionEndpoint;
  const hasAccount = typeof account !== 'string';
  const { assertion, connect } =
    hasAccount && options.assertion && url ? await checkAssertion(checks, url, account, session) : {};
  // After the site's own assertion, since a provider may end a session that sends it a forged request.
  await checkAccountsGuards(checks, config.accountsEndpoint, session);
  if (hasAccount && options.disconnect && config.disconnectEndpoint)
    await checkDisconnect(checks, config, account, session, connect);
  return assertion;
}
