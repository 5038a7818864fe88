/** The checks that make up a report. */
import type { Send } from '../protocol/wire.ts';
import { Check, type CheckOptions } from './check.ts';

/** In the order of the report. The names are public. */
const NAMES = {
  wellKnown: 'well-known',
  config: 'config',
  session: 'session',
  accounts: 'accounts',
  guard: 'accounts, not as FedCM',
  metadata: 'client metadata',
  assertion: 'assertion',
  token: 'token',
  stranger: 'assertion, from another origin',
  disconnect: 'disconnect',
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

/** A check that was asked for and did not run is an error, unless another error has said why already. */
export function settleOptional(checks: Checks, options: CheckOptions): void {
  const optional = [
    [checks.session, options.sessionUrl],
    [checks.assertion, options.assertion],
    [checks.token, options.jwks],
    [checks.stranger, options.assertion],
    [checks.disconnect, options.disconnect],
  ] as const;
  for (const [check, isAsked] of optional) {
    if (!isAsked) check.notChecked('not asked for');
    else if (check.gap && !Object.values(checks).some(({ hasErrors }) => hasErrors)) {
      check.find('error', 'check-not-run', `${check.name}: ${check.gap}.`);
    }
  }
}
