import type { Account } from './accounts.ts';

export interface AccountFilters {
  loginHint?: string;
  domainHint?: string;
  accountLabel?: string;
}

/** A reason is written for each account, and a hint may be megabytes long. */
const quoted = (hint: string) => `"${hint.slice(0, 200)}"`;

/** Why an account may not be offered, if there is a reason. */
export function filterReason(account: Account, filters: AccountFilters): string | undefined {
  const { loginHint, domainHint, accountLabel } = filters;
  if (accountLabel && !account.labelHints.includes(accountLabel)) {
    return `its label_hints lack the account_label ${quoted(accountLabel)}`;
  }
  if (loginHint && !account.loginHints.includes(loginHint)) return `its login_hints lack ${quoted(loginHint)}`;
  if (domainHint === 'any') return account.domainHints.length > 0 ? undefined : 'it has no domain_hints';
  if (domainHint && !account.domainHints.includes(domainHint)) return `its domain_hints lack ${quoted(domainHint)}`;
  return undefined;
}
