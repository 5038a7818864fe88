import type { Endpoint, TransportFault, WireResponse } from './wire.ts';

export type FetchFault =
  | 'unreachable'
  | 'timeout'
  | 'too-large'
  | 'redirected'
  | 'not-allowlisted'
  | 'http-error'
  | 'wrong-mime-type'
  | 'invalid-json';

export type ProtocolCode =
  | `${Endpoint}-${FetchFault}`
  | 'local-network'
  | 'well-known-not-on-site'
  | 'well-known-is-html'
  | 'well-known-invalid'
  | 'well-known-too-many-providers'
  | 'well-known-endpoints-differ'
  | 'well-known-lacks-endpoints'
  | 'config-not-in-well-known'
  | 'config-url-is-well-known'
  | 'config-missing-endpoint'
  | 'config-invalid-endpoint'
  | 'config-earlier-name'
  | 'http-authentication'
  | 'accounts-invalid'
  | 'accounts-empty'
  | 'accounts-cookies-withheld'
  | 'account-id-not-string'
  | 'account-id-repeated'
  | 'account-without-identifier'
  | 'account-earlier-name'
  | 'assertion-cors'
  | 'assertion-cors-wildcard'
  | 'assertion-error'
  | 'assertion-error-not-object'
  | 'assertion-no-token'
  | 'assertion-earlier-name'
  | 'disconnect-cors'
  | 'disconnect-no-account-id'
  | 'earlier-name'
  | 'member-ignored'
  | 'branding-ignored'
  | 'corp-would-block'
  | 'chromium-differs'
  | 'client-metadata-failed';

/** The answer or the member that a problem is in. Only the log and the checker quote it. */
export type Evidence = WireResponse | TransportFault | { member: string; value: unknown };

/**
 * Where validation reports. A `fail` may return, so that every problem can be listed at once, and so each
 * validator carries on after one with what it has.
 *
 * A `detail` is printed to the RP's console from the RP's process. It may hold URLs, statuses and
 * member names, but never a body, a cookie or anything of an account.
 */
export interface Problems {
  fail(code: ProtocolCode, detail: string, evidence?: Evidence): void;
  warn(code: ProtocolCode, detail: string, evidence?: Evidence): void;
  /** In place of `warn`, for what a setting lets through here and Chromium's own FedCM fails on. */
  failsInChromium?(code: ProtocolCode, detail: string): void;
}

export interface Validation {
  problems: Problems;
  strict: boolean;
  earlierDrafts: boolean;
}
