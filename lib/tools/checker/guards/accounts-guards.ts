import { isSameSite } from '../../../shared/policy/sites.ts';
import { type Answer, corsProblem } from '../../../shared/protocol/responses.ts';
import { accountsRequest } from '../../../shared/protocol/wire.ts';
import type { Checks } from '../checks.ts';
import { fetchDestGuard, type Guard, type Listing, sessionGuard, withHeader } from './probes.ts';
import { STRANGER } from './similar-origins.ts';
import { bodyOf, type Trial, tryGuards } from './try-guards.ts';

function listsAccounts(answer: Answer): boolean {
  const { accounts } = bodyOf(answer);
  return Array.isArray(accounts) && accounts.length > 0;
}

function misdeed({ request: { url, headers }, answer }: Trial): string | undefined {
  if ('fault' in answer || !listsAccounts(answer)) return undefined;
  if (!headers.Origin) return 'listed accounts';
  return corsProblem(url, answer, headers.Origin) ? undefined : 'allowed that origin to read the accounts';
}

/** A client has no more right to the list than a stranger: it may learn only of the account that the user picks. */
function corsGuard({ accountsOrigin: check }: Checks, url: string): Guard {
  const { rpOrigin } = check.options;
  const origins = [STRANGER, 'null', ...(isSameSite(url, rpOrigin) ? [] : [rpOrigin])];
  const probes = origins.map((origin) => withHeader('accounts-readable-by-sites', 'Origin', origin));
  return { check, probes, shows: 'CORS lets no other site read them' };
}

export function checkAccountsGuards(checks: Checks, url: string, listing: Listing): Promise<void> {
  const guards = [
    sessionGuard(checks.accountsSession, 'accounts', listing),
    fetchDestGuard(checks.accountsFetchDest, 'accounts'),
    corsGuard(checks, url),
  ];
  const request = accountsRequest(url, checks.accounts.requester(url));
  return tryGuards(guards, { request: () => request, misdeed, accepts: listsAccounts });
}
