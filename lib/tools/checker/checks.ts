/** The checks that make up a report. */
import type { Send } from '../../shared/protocol/wire.ts';
import { Check, type CheckOptions } from './check.ts';

/** In the order of the report. The names are public. */
const NAMES = {
  wellKnown: 'well-known',
  config: 'config',
  session: 'session',
  accounts: 'accounts',
  accountsSession: 'accounts, without a session',
  accountsFetchDest: 'accounts, not as FedCM',
  accountsOrigin: 'accounts, from a page',
  metadata: 'client metadata',
  assertion: 'assertion',
  token: 'token',
  assertionSession: 'assertion, without a session',
  assertionAccount: 'assertion, for another account',
  assertionFetchDest: 'assertion, not as FedCM',
  assertionClient: 'assertion, for an unknown client',
  assertionOrigin: 'assertion, from another origin',
  disconnect: 'disconnect',
  disconnectSession: 'disconnect, without a session',
  disconnectAccount: 'disconnect, for another account',
  disconnectFetchDest: 'disconnect, not as FedCM',
  disconnectClient: 'disconnect, for an unknown client',
  disconnectOrigin: 'disconnect, from another origin',
  loginPage: 'login page',
  loginStatus: 'login status',
  icons: 'icons',
  pictures: 'pictures',
  privacy: 'privacy policy',
  terms: 'terms of service',
};

export type Checks = Record<keyof typeof NAMES, Check>;

export function createChecks(options: CheckOptions, send: Send): Checks {
  const entries = Object.entries(NAMES).map(([key, name]) => [key, new Check(name, options, send)]);
  const checks = Object.fromEntries(entries) as Checks;
  for (const check of Object.values(checks)) check.notChecked('there is no usable config');
  return checks;
}

/** The checks of an endpoint's guards. */
export const guardsOf = (checks: Checks, endpoint: 'accounts' | 'assertion' | 'disconnect') =>
  Object.values(checks).filter(({ name }) => name.startsWith(`${endpoint}, `));

/** A check that was asked for and did not run is an error, unless another error has said why already. */
export function settleOptional(checks: Checks, options: CheckOptions): void {
  const optional = [
    [[checks.session], options.sessionUrl],
    [[checks.assertion, ...guardsOf(checks, 'assertion')], options.assertion],
    [[checks.token], options.jwks],
    [[checks.disconnect, ...guardsOf(checks, 'disconnect')], options.disconnect],
  ] as const;
  for (const check of optional.flatMap(([group, isAsked]) => (isAsked ? [] : group))) check.notChecked('not asked for');
  if (Object.values(checks).some(({ hasErrors }) => hasErrors)) return;
  const asked = optional.flatMap(([group, isAsked]) => (isAsked ? group : []));
  const missed = [...asked, ...(options.assertion ? guardsOf(checks, 'accounts') : [])].find(({ gap }) => gap);
  missed?.find('error', 'check-not-run', `${missed.name}: ${missed.gap}.`);
}
