import { type AccountFilters, filterReason } from '../../shared/protocol/account-filters.ts';
import { type Account, readAccounts } from '../../shared/protocol/accounts.ts';
import type { Config } from '../../shared/protocol/config.ts';
import { type Answer, asksForHttpAuthentication, readAnswer } from '../../shared/protocol/responses.ts';
import { accountsRequest, header, type Requester } from '../../shared/protocol/wire.ts';
import type { Check, CheckOptions, Level } from './check.ts';
import type { Listing } from './guards/probes.ts';

/** Who is logged in, or why nobody is. */
export type Session = Listing | string;

const filtersOf = ({ accountLabel }: Config, { loginHint, domainHint }: CheckOptions): AccountFilters => ({
  loginHint,
  domainHint,
  accountLabel,
});

function reportIfAllFiltered(check: Check, accounts: Account[], filters: AccountFilters): void {
  const reasons = accounts.map((account) => filterReason(account, filters));
  if (reasons.includes(undefined)) return;
  const value = accounts.map(({ loginHints, domainHints, labelHints }) => ({
    login_hints: loginHints,
    domain_hints: domainHints,
    label_hints: labelHints,
  }));
  const detail = `Each account is left out: ${[...new Set(reasons)].join(', or ')}.`;
  check.find('error', 'accounts-filtered-out', detail, { member: 'accounts', value });
}

/** Chromium fetches the accounts as the site, so a policy that admits the site does not stop it. */
function corpLevel(answer: Answer, { relation }: Requester): Level {
  const policy = 'fault' in answer ? undefined : header(answer, 'cross-origin-resource-policy');
  return relation === 'same-origin' || relation === policy ? 'warning' : 'error';
}

export async function checkAccounts(check: Check, config: Config): Promise<Session> {
  const url = config.accountsEndpoint;
  if (!url) return check.notChecked('the config names no usable endpoint') ?? 'there is no accounts endpoint';
  const requester = check.requester(url);
  const answer = await check.fetch(accountsRequest(url, requester));
  // A 401 or an empty list is the correct answer when nobody is logged in, so it is only a warning.
  const read = readAnswer(answer);
  const isEmpty = 'json' in read && Array.isArray(read.json.accounts) && read.json.accounts.length === 0;
  const isRefused = 'status' in answer && answer.status === 401 && !asksForHttpAuthentication(answer);
  const isLoggedOut = 'status' in answer && !answer.allCookiesWithheld && (isRefused || isEmpty);
  const accounts = readAccounts(
    url,
    answer,
    check.validation(isLoggedOut ? 'warning' : 'error', corpLevel(answer, requester)),
  );
  if (isLoggedOut) return check.notChecked('no account is signed in') ?? 'no account is signed in';
  check.done();
  if (accounts.length === 0) return 'the accounts endpoint gave no usable account';

  reportIfAllFiltered(check, accounts, filtersOf(config, check.options));
  const pairs = ('cookiePairs' in answer && answer.cookiePairs) || [];
  return { accounts, cookieNames: [...new Set(pairs.flatMap((pair) => /^[^=]+(?==)/.exec(pair) ?? []))] };
}

/** The account to sign in with, or why there is none. */
export function chooseAccount(session: Session, config: Config, options: CheckOptions): Account | string {
  if (typeof session === 'string') return session;
  const { accounts } = session;
  const reasonOf = (account: Account) => filterReason(account, filtersOf(config, options));
  if (options.account === undefined)
    return accounts.find((account) => !reasonOf(account)) ?? 'every account is filtered out';
  const account = accounts.find(({ id }) => id === options.account);
  if (!account)
    return `"${options.account}" is not among the accounts that are signed in: ${accounts.map(({ id }) => id).join(', ')}`;
  return reasonOf(account) ? `"${account.id}" is not offered: ${reasonOf(account)}` : account;
}
