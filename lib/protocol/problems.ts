export type Endpoint = 'well-known' | 'config' | 'accounts' | 'assertion' | 'disconnect';

export type FetchFault =
  'unreachable' | 'timeout' | 'too-large' | 'redirected' | 'http-error' | 'wrong-mime-type' | 'invalid-json';

export type ProtocolCode =
  | `${Endpoint}-${FetchFault}`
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
  | 'client-metadata-failed';

/**
 * Where validation reports. The mediator's `fail` throws. The checker's returns, so that it can list
 * every problem at once, and so each validator carries on after a `fail` with what it has.
 *
 * A `detail` is printed to the RP's console from the RP's process. It may hold URLs, statuses and
 * member names, but never a body, a cookie or anything of an account.
 */
export interface Problems {
  fail(code: ProtocolCode, detail: string): void;
  warn(code: ProtocolCode, detail: string): void;
}

export interface Validation {
  problems: Problems;
  strict: boolean;
  earlierDrafts: boolean;
}
