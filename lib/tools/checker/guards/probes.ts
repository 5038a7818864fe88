/**
 * A guard is a rule by which a provider keeps the wrong person out. A probe tests one: it is a request that succeeds,
 * with exactly one thing changed.
 */
import type { Code } from '../../../shared/diagnostics/failures.ts';
import { isWebOrigin } from '../../../shared/policy/sites.ts';
import type { Account } from '../../../shared/protocol/accounts.ts';
import type { WireRequest } from '../../../shared/protocol/wire.ts';
import type { Check } from '../check.ts';
import type { Checks } from '../checks.ts';
import { STRANGER, similarOrigins } from './similar-origins.ts';

export interface Probe {
  code: Code;
  /** Completes "a request with …". */
  change: string;
  apply(request: WireRequest): WireRequest;
  /** Added to a finding's detail. */
  remark?: string;
  /** If the provider accepts this one, it would accept the guard's other probes too. */
  isWidest?: boolean;
  /** The id that it gives in place of the session's account. */
  otherAccount?: string;
}

export interface Guard {
  check: Check;
  probes: Probe[];
  /** What it shows if every probe is refused. */
  shows: string;
  /** Why it cannot be tested. */
  obstacle?: string;
}

/** What the accounts endpoint has shown of the session. */
export interface Listing {
  accounts: Account[];
  cookieNames: string[];
}

type Post = 'assertion' | 'disconnect';

/** No real account or client can have it, so a provider that accepts it harms nobody. */
const madeUpId = () => `fedcm-mediator-check-${crypto.randomUUID()}`;

export function withHeader(code: Code, name: string, value?: string): Probe {
  const apply = ({ headers: { [name]: _, ...others }, ...request }: WireRequest) => ({
    ...request,
    headers: value === undefined ? others : { ...others, [name]: value },
  });
  return { code, change: value === undefined ? `no ${name}` : `${name}: ${value}`, apply };
}

function withField(code: Code, name: string, value: string): Probe {
  const apply = (request: WireRequest) => {
    const form = new URLSearchParams(request.body);
    form.set(name, value);
    return { ...request, body: form.toString() };
  };
  return { code, change: `${name}=${value}`, apply };
}

export function sessionGuard(check: Check, endpoint: Post | 'accounts', { cookieNames }: Listing): Guard {
  const code = `${endpoint}-without-session` as const;
  const probes: Probe[] = [{ code, change: 'no cookie', apply: (request) => ({ ...request, cookies: 'none' }) }];
  if (cookieNames.length === 0) return { check, probes, shows: 'refused a request with no cookie' };
  const Cookie = cookieNames.map((name) => `${name}=made-up`).join('; ');
  probes.push({
    code,
    change: 'made-up cookie values',
    apply: (request) => ({ ...request, cookies: 'none', headers: { ...request.headers, Cookie } }),
  });
  return { check, probes, shows: 'refused a request with no cookie, and one with made-up values' };
}

export function fetchDestGuard(check: Check, endpoint: Post | 'accounts'): Guard {
  const probes = ['empty', undefined].map((value) =>
    withHeader(`${endpoint}-without-fetch-dest`, 'Sec-Fetch-Dest', value),
  );
  return { check, probes, shows: 'refused a request with Sec-Fetch-Dest: empty, and one without that header' };
}

function originGuard(check: Check, endpoint: Post): Guard {
  const similar = [...similarOrigins(check.options.rpOrigin)].map(([origin, remark]) => ({
    ...withHeader(`${endpoint}-accepts-similar-origin`, 'Origin', origin),
    remark,
  }));
  const probes = [
    { ...withHeader(`${endpoint}-accepts-any-origin`, 'Origin', STRANGER), isWidest: true },
    withHeader(`${endpoint}-accepts-null-origin`, 'Origin', 'null'),
    ...similar,
  ];
  return { check, probes, shows: `refused a stranger, null, and ${similar.length} origins that resemble the site's` };
}

function accountGuard(check: Check, endpoint: Post, { accounts }: Listing): Guard {
  const real = check.options.otherAccount;
  const otherAccount = real || madeUpId();
  const field = endpoint === 'assertion' ? 'account_id' : 'account_hint';
  const probes = [{ ...withField(`${endpoint}-for-other-account`, field, otherAccount), otherAccount }];
  const condition = endpoint === 'assertion' ? 'exists' : 'is connected to the client';
  const shows = real
    ? `refused "${real}", which counts if that account ${condition}`
    : 'refused a made-up id, which does not show that it refuses a real one (--other-account)';
  const isInSession = accounts.some(({ id, email, username, loginHints }) =>
    [id, email, username, ...loginHints].includes(otherAccount),
  );
  const obstacle = isInSession ? `"${real}" is in the session; name an account that is not` : undefined;
  return { check, probes, shows, obstacle };
}

function clientGuard(check: Check, endpoint: Post): Guard {
  // Where a client id is a URL, as in IndieAuth, an unknown client is a URL on somebody else's origin.
  const clientId = isWebOrigin(check.options.clientId) ? `${STRANGER}/` : madeUpId();
  const probes = [withField(`${endpoint}-accepts-unknown-client`, 'client_id', clientId)];
  return { check, probes, shows: 'refused a made-up client id' };
}

/** The worst faults come first, in case a rate limit ends the probes early. */
export const postGuards = (checks: Checks, endpoint: Post, session: Listing): Guard[] => [
  sessionGuard(checks[`${endpoint}Session`], endpoint, session),
  accountGuard(checks[`${endpoint}Account`], endpoint, session),
  fetchDestGuard(checks[`${endpoint}FetchDest`], endpoint),
  clientGuard(checks[`${endpoint}Client`], endpoint),
  originGuard(checks[`${endpoint}Origin`], endpoint),
];
