import { Failure } from '../shared/diagnostics/failures.ts';
import { type Account, readAccounts } from '../shared/protocol/accounts.ts';
import type { Config } from '../shared/protocol/config.ts';
import { FETCH_TIMEOUT_MS } from '../shared/protocol/limits.ts';
import { isOutOfReach } from '../shared/protocol/responses.ts';
import { accountsRequest } from '../shared/protocol/wire.ts';
import type { Environment } from './environment.ts';
import { getLoginStatus } from './gates.ts';
import { requester, send } from './url-gate.ts';
import { validation } from './validation.ts';

/** `isOutdated` tells whether the provider or the user has set the login status since the request was sent. */
export function requestAccounts(url: string, env: Environment) {
  let isOutdated = false;
  // An early request is used once the files are in too, which may take the time of another request.
  env.profile.onLoginStatus(AbortSignal.timeout(2 * FETCH_TIMEOUT_MS), (origin) => {
    isOutdated ||= origin === new URL(url).origin;
  });
  return { answer: send(accountsRequest(url, requester(url, env)), env), isOutdated: () => isOutdated };
}

export type AccountsRequest = ReturnType<typeof requestAccounts>;

/** https://w3c-fedid.github.io/FedCM/#fetch-the-accounts. The answer also sets the login status. */
export async function fetchTheAccounts(
  { accountsEndpoint: url }: Config,
  env: Environment,
  { answer: answering, isOutdated } = requestAccounts(url, env),
): Promise<Account[] | Failure> {
  const { origin } = new URL(url);
  const answer = await answering;
  const reading = async () => readAccounts(url, answer, validation(env));
  const result = await reading().catch(Failure.from);
  // Neither says anything of the user. And by the first, any page could log them out of a provider for all sites.
  if (isOutOfReach(answer) || (result instanceof Failure && result.isOutage)) return result;
  const status = result instanceof Failure ? 'logged-out' : 'logged-in';
  if (await env.profile.setLoginStatus(origin, status, 'accounts-fetch', { isOutdated }))
    env.trace.add('note', `The accounts fetch set the login status to ${status}.`);
  return (isOutdated() && (await getLoginStatus(origin, env)).loggedOut) || result;
}
