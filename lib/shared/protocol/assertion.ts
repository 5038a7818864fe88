import { isSameSite } from '../policy/sites.ts';
import { readRenamedMember } from './earlier-drafts.ts';
import { extractJson } from './json.ts';
import { isObject, type JsonObject } from './members.ts';
import type { Problems, Validation } from './problems.ts';
import {
  type Answer,
  corsProblem,
  httpFault,
  refusalWithoutCors,
  reportFault,
  reportHttpAuthentication,
} from './responses.ts';
import { isPotentiallyTrustworthy } from './urls.ts';
import { header, isOk } from './wire.ts';

const DEFAULT_FIELDS = ['name', 'email', 'picture'] as const;
const RECOGNISED_FIELDS = ['name', 'email', 'username', 'tel', 'picture'] as const;
export type Field = (typeof RECOGNISED_FIELDS)[number];

/** The fields that the dialog must disclose for a new account, in Chromium's order. */
export function disclosureFields(fields: readonly string[] = DEFAULT_FIELDS): Field[] {
  return RECOGNISED_FIELDS.filter((field) => fields.includes(field));
}

export interface AssertionParameters {
  clientId: string;
  nonce?: string;
  fields?: readonly string[];
  /** JSON text. */
  params?: string;
  accountId: string;
  disclosureShownFor: readonly Field[];
  isAutoSelected: boolean;
  mode: 'active' | 'passive';
}

export function assertionBody(parameters: AssertionParameters): URLSearchParams {
  const { disclosureShownFor: shown, fields = DEFAULT_FIELDS } = parameters;
  const entries = Object.entries({
    client_id: parameters.clientId,
    nonce: parameters.nonce,
    account_id: parameters.accountId,
    disclosure_text_shown: String(DEFAULT_FIELDS.every((field) => shown.includes(field))),
    is_auto_selected: String(parameters.isAutoSelected),
    mode: parameters.mode,
    fields: fields.join(','),
    disclosure_shown_for: shown.join(','),
    params: parameters.params,
  });
  return new URLSearchParams(
    entries.filter((entry): entry is [string, string] => Boolean(entry[1]) || entry[0] === 'account_id'),
  );
}

/** The `error` and `url` of an `IdentityCredentialError`. */
export interface ProviderError {
  error: string;
  url: string;
}

export type Assertion = { token: string } | { continueOn: string };

const STATUS_ERRORS: Record<number, string> = { 500: 'server_error', 503: 'temporarily_unavailable' };

/** Whether an error says that the provider is in trouble, and nothing of the account. */
export const isPassingError = ({ error }: ProviderError) => Object.values(STATUS_ERRORS).includes(error);

function parseProviderError(error: JsonObject, endpoint: string, problems: Problems): ProviderError {
  const code = [error.error, error.code].find((value) => typeof value === 'string') ?? '';
  const url = typeof error.url === 'string' && error.url ? URL.parse(error.url, endpoint) : undefined;
  const usable = url && isPotentiallyTrustworthy(url) && isSameSite(url.href, endpoint);
  if (error.url && !usable)
    problems.warn('member-ignored', `The error's "url" is not same-site with ${endpoint}.`, {
      member: 'url',
      value: error.url,
    });
  return { error: code, url: usable ? url.href : '' };
}

/**
 * An `error` object wins at any status, then an HTTP failure, then `token`, then `continue_on`.
 * `onError` gets what the page may know of a failure, before the failure is reported. Nothing of a
 * response that fails the CORS check goes there. The token is returned as JSON text.
 */
export function readAssertion(
  url: string,
  answer: Answer,
  rpOrigin: string,
  validation: Validation,
  onError: (error: ProviderError) => void = () => {},
): Assertion | undefined {
  const { problems } = validation;
  if ('fault' in answer) return reportFault('assertion', url, answer, answer, problems);
  reportHttpAuthentication(url, answer, problems.warn);
  const cors = corsProblem(url, answer, rpOrigin);
  if (cors && !isOk(answer)) return reportFault('assertion', url, refusalWithoutCors(answer), answer, problems);
  if (cors) {
    const wildcard = header(answer, 'access-control-allow-origin') === '*';
    problems.fail(wildcard ? 'assertion-cors-wildcard' : 'assertion-cors', cors, answer);
    return undefined;
  }

  const read = extractJson(answer);
  const json = 'json' in read ? read.json : {};
  if (isObject(json.error)) {
    const error = parseProviderError(json.error, url, problems);
    onError(error);
    problems.fail('assertion-error', `${url} answered with the error "${error.error.slice(0, 200)}".`, answer);
    return undefined;
  }
  onError({ error: STATUS_ERRORS[answer.status] ?? '', url: '' });
  const bareError = typeof json.error === 'string';
  if (!isOk(answer) && !bareError) return reportFault('assertion', url, httpFault(answer), answer, problems);
  if ('fault' in read) return reportFault('assertion', url, read, answer, problems);
  if (isOk(answer)) {
    const { value, refused } = readRenamedMember(json, 'token', validation, 'assertion-earlier-name');
    if (refused) return undefined;
    if (value !== undefined) return { token: JSON.stringify(value) };
    const continueOn = typeof json.continue_on === 'string' ? URL.parse(json.continue_on, url) : undefined;
    if (continueOn) return { continueOn: continueOn.href };
  }
  if (bareError) problems.fail('assertion-error-not-object', `${url} answered with a string in "error".`, answer);
  else problems.fail('assertion-no-token', `${url} answered without "token", "continue_on" or "error".`, answer);
  return undefined;
}
