import { Failure } from '../diagnostics/failures.ts';
import { type Account, readAccounts } from '../protocol/accounts.ts';
import type { Config } from '../protocol/config.ts';
import { type Answer, isOutOfReach } from '../protocol/responses.ts';
import { accountsRequest } from '../protocol/wire.ts';
import type { Environment } from './environment.ts';
import { requester } from './requester.ts';
import { validation } from './validation.ts';

export const requestAccounts = (url: string, { caller, send, signal }: Environment) =>
  send(accountsRequest(url, requester(caller, url)), signal);

/**
 * https://w3c-fedid.github.io/FedCM/#fetch-the-accounts. The answer also sets the login status. `early` is that
 * answer, if the request has been sent already.
 */
export async function fetchTheAccounts(
  config: Config,
  env: Environment,
  early?: Promise<Answer>,
): Promise<Account[] | Failure> {
  const url = config.accountsEndpoint;
  const answer = await (early ?? requestAccounts(url, env));
  let result: Account[] | Failure;
  try {
    result = readAccounts(url, answer, validation(env));
  } catch (error) {
    result = Failure.from(error);
  }
  // That says nothing of the user. If it counted, any page could log them out of a provider for all other sites.
  if (isOutOfReach(answer)) return result;
  const status = result instanceof Failure ? 'logged-out' : 'logged-in';
  if (await env.profile.setLoginStatus(new URL(url).origin, status, 'accounts-fetch')) {
    env.trace.add('note', `The accounts fetch set the login status to ${status}.`);
  }
  return result;
}
