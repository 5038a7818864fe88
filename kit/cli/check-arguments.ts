/** Reads the arguments of `check`. */

import { MADE_UP } from '../../lib/shared/messages/check.ts';
import { splitNames } from '../../lib/shared/text/split-names.ts';
import type { CheckOptions } from '../../lib/tools/checker/check.ts';
import { normalizeParams, normalizeSessionUrl } from '../../lib/tools/checker/input.ts';
import { flag, parse, reading, UsageError, webUrl } from './arguments.ts';

export interface CheckArguments {
  options: CheckOptions;
  cookie?: string;
  failOnWarning: boolean;
  asJson: boolean;
}

const text = { type: 'string' } as const;

const OPTIONS = {
  'client-id': { type: 'string', default: MADE_UP.clientId },
  'rp-origin': { type: 'string', default: MADE_UP.rpOrigin },
  'session-url': text,
  cookie: text,
  'login-hint': text,
  'domain-hint': text,
  mode: text,
  assertion: flag,
  nonce: text,
  params: text,
  fields: text,
  jwks: text,
  disconnect: flag,
  account: text,
  'other-account': text,
  strict: flag,
  proposals: flag,
  registered: flag,
  'fail-on-warning': flag,
  json: flag,
} as const;

type Values = ReturnType<typeof parse<typeof OPTIONS>>['values'];

/** A flag that has no effect, or that an unset variable has left empty, would let CI pass on less than was meant. */
function refuseIdleFlags(values: Values): void {
  const { assertion, disconnect, account } = values;
  for (const name of ['client-id', 'session-url', 'jwks', 'other-account', 'login-hint', 'domain-hint'] as const) {
    if (values[name] === '') throw new UsageError(`--${name} must not be empty.`);
  }
  if (!assertion && (values.nonce ?? values.params) !== undefined)
    throw new UsageError('--nonce and --params need --assertion.');
  for (const name of ['fields', 'jwks'] as const) {
    if (!assertion && values[name] !== undefined) throw new UsageError(`--${name} needs --assertion.`);
  }
  for (const name of ['account', 'other-account'] as const) {
    if (!assertion && !disconnect && values[name] !== undefined)
      throw new UsageError(`--${name} needs --assertion or --disconnect.`);
  }
  if (account !== undefined && account === values['other-account'])
    throw new UsageError('--other-account must name an account outside the session, not the one of --account.');
}

function modeOf(mode: string | undefined): CheckOptions['mode'] {
  if (mode === undefined || mode === 'active' || mode === 'passive') return mode;
  throw new UsageError(`--mode must be active or passive, not "${mode}".`);
}

const ifGiven = <Value>(what: string, given: string | undefined, read: (text: string) => Value) =>
  given === undefined ? undefined : reading(what, () => read(given));

export function readCheckArguments(args: string[]): CheckArguments {
  const { values, operand } = parse(args, OPTIONS, 'config URL');
  const { cookie, assertion, disconnect, strict, proposals, registered, nonce, account, jwks } = values;
  if (cookie !== undefined && !/^[ -~]+=[ -~]*$/.test(cookie))
    throw new UsageError('--cookie must look like "name=value".');
  refuseIdleFlags(values);
  const options: CheckOptions = {
    configUrl: webUrl(operand, 'The config URL'),
    rpOrigin: webUrl(values['rp-origin'], '--rp-origin'),
    clientId: values['client-id'],
    sessionUrl: ifGiven('--session-url', values['session-url'], normalizeSessionUrl),
    loginHint: values['login-hint'],
    domainHint: values['domain-hint'],
    mode: modeOf(values.mode),
    params: ifGiven('--params', values.params, normalizeParams),
    fields: ifGiven('--fields', values.fields, splitNames),
    jwks: jwks && webUrl(jwks, '--jwks'),
    otherAccount: values['other-account'],
    ...{ assertion, nonce, disconnect, account, strict, proposals, registered },
    earlierDrafts: false,
  };
  return { options, cookie, failOnWarning: values['fail-on-warning'], asJson: values.json };
}
