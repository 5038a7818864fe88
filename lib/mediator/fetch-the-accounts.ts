import { Failure } from '../shared/diagnostics/failures.ts';
import { type Account, readAccounts } from '../shared/protocol/accounts.ts';
import type { Config } from '../shared/protocol/config.ts';
import { type Answer, isOutOfReach } from '../shared/protocol/responses.ts';
import { accountsRequest } from '../shared/protocol/wire.ts';
import type { Environment } from './environment.ts';
import { getLoginStatus } from './gates.ts';
import { requester, send } from './url-gate.ts';
import { validation } from './validation.ts';

export interface AccountsRequest {
  answer: Promise<Answer>;
  /** The provider or the user has set the login status since it was sent. */
  isOutdated(): boolean;
  /** Stops listening for that. */
  release(): void;
}

export function requestAccounts(url: string, env: Environment): AccountsRequest {
  let isOutdated = false;
  const release = env.profile.onLoginStatus((origin) => {
    isOutdated ||= origin === new URL(url).origin;
  });
  return { answer: send(accountsRequest(url, requester(url, env)), env), isOutdated: () => isOutdated, release };
}

/** https://w3c-fedid.github.io/FedCM/#fetch-the-accounts. The answer also sets the login status. */
export async function fetchTheAccounts(
  { accountsEndpoint: url }: Config,
  env: Environment,
  { answer: answering, isOutdated, release } = requestAccounts(url, env),
): Promise<Account[] | Failure> {
  const { origin } = new URL(url);
  try {
    const answer = await answering;
    const result = read(url, answer, env);
    // Neither says anything of the user. And by the first, any page could log them out of a provider for all sites.
    if (isOutOfReach(answer) || (result instanceof Failure && result.isOutage)) return result;
    const status = result instanceof Failure ? 'logged-out' : 'logged-in';
    if (await env.profile.setLoginStatus(origin, status, 'accounts-fetch', { isOutdated }))
      env.trace.add('note', `The accounts fetch set the login status to ${status}.`);
    return (isOutdated() && (await getLoginStatus(origin, env)).loggedOut) || result;
  } finally {
    release();
  }
}

function read(url: string, answer: Answer, env: Environment): Account[] | Failure {
  try {
    return readAccounts(url, answer, validation(env));
  } catch (error) {
    return Failure.from(error);
  }
}
