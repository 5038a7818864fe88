import { filterReason } from '../protocol/account-filters.ts';
import { type Account, readAccounts } from '../protocol/accounts.ts';
import type { Config } from '../protocol/config.ts';
import { asksForHttpAuthentication, readAnswer } from '../protocol/responses.ts';
import { accountsRequest } from '../protocol/wire.ts';
import type { Check } from './check.ts';
import type { Checks } from './checks.ts';
import { checkPictures } from './images.ts';

/** The accounts that a chooser would offer, or why there are none. */
export type Session = Account[] | string;

export async function checkAccounts(check: Check, { accountsEndpoint: url, accountLabel }: Config): Promise<Session> {
  if (!url) return check.notChecked('the config names no usable endpoint') ?? 'there is no accounts endpoint';
  const answer = await check.fetch(accountsRequest(url, check.requester(url)));
  // A 401 or an empty list is the correct answer when nobody is logged in, so it is only a warning.
  const read = readAnswer(answer);
  const isEmpty = 'json' in read && Array.isArray(read.json.accounts) && read.json.accounts.length === 0;
  const isRefused = 'status' in answer && answer.status === 401 && !asksForHttpAuthentication(answer);
  const isLoggedOut = 'status' in answer && !answer.allCookiesWithheld && (isRefused || isEmpty);
  const accounts = readAccounts(url, answer, check.validation(isLoggedOut ? 'warning' : 'error'));
  if (isLoggedOut) return check.notChecked('no account is signed in') ?? 'no account is signed in';
  check.done();
  if (accounts.length === 0) return 'the accounts endpoint gave no usable account';

  const offered = accounts.filter((account) => !filterReason(account, { accountLabel }));
  if (offered.length > 0) return offered;
  const evidence = { member: 'label_hints', value: accounts.flatMap(({ labelHints }) => labelHints) };
  check.find('error', 'accounts-filtered-out', `No account has the account_label "${accountLabel}".`, evidence);
  return 'the account_label rules out every account';
}

/**
 * Checks that the endpoint refuses a request without `Sec-Fetch-Dest: webidentity`. This needs a session, since without
 * one a refusal looks the same as having no account to list.
 */
async function checkAccountsGuard(check: Check, { accountsEndpoint: url }: Config): Promise<void> {
  const request = accountsRequest(url, check.requester(url));
  const answer = await check.fetch({ ...request, headers: { ...request.headers, 'Sec-Fetch-Dest': 'empty' } });
  if ('fault' in answer && answer.fault !== 'redirected')
    return check.notChecked(`there was no answer. ${answer.detail}`);
  const read = readAnswer(answer);
  if ('json' in read && Array.isArray(read.json.accounts) && read.json.accounts.length > 0) {
    check.find('warning', 'accounts-without-fetch-dest', `${url} answered with Sec-Fetch-Dest: empty.`);
  }
  check.done();
}

export async function checkWithSession({ guard, pictures }: Checks, config: Config, session: Session): Promise<void> {
  if (typeof session === 'string') for (const check of [guard, pictures]) check.notChecked(session);
  else {
    await checkAccountsGuard(guard, config);
    await checkPictures(
      pictures,
      session.flatMap(({ picture }) => picture ?? []),
    );
  }
}

/** The account to sign in with, or why there is none. */
export function chooseAccount(session: Session, id: string | undefined): Account | string {
  if (typeof session === 'string') return session;
  const account = session.find((other) => id === undefined || other.id === id);
  return (
    account ?? `"${id}" is not among the accounts that are signed in: ${session.map((other) => other.id).join(', ')}`
  );
}
