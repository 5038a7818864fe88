import type { FailureInfo } from './failure-info.ts';

const CORS_FIX =
  "Send Access-Control-Allow-Origin with the site's exact origin, and Access-Control-Allow-Credentials: true, on errors too.";

/** Failures in what the provider's files and answers say. */
export const PROVIDER_FAILURES = {
  'well-known-not-on-site': {
    page: 'NetworkError',
    cause: "The well-known file is not on the provider's registrable domain.",
    fix: 'Serve /.well-known/web-identity on the registrable domain and the default port, or redirect from there. A subdomain does not count.',
  },
  'well-known-is-html': {
    page: 'NetworkError',
    cause: 'The well-known URL answered with a web page, such as the login page of a gateway.',
    fix: 'Exempt /.well-known/web-identity from access control and from any catch-all route. It is fetched without cookies.',
  },
  'well-known-invalid': {
    page: 'NetworkError',
    cause: 'The well-known file does not vouch for any config.',
    fix: 'Give provider_urls with one URL, or both accounts_endpoint and login_url.',
  },
  'well-known-too-many-providers': {
    page: 'NetworkError',
    cause: 'The well-known file lists more than one provider URL.',
    fix: 'List one. For several configs, give accounts_endpoint and login_url in the well-known file instead.',
  },
  'well-known-endpoints-differ': {
    page: 'NetworkError',
    cause: 'The well-known file and the config disagree on an endpoint.',
    fix: 'Make accounts_endpoint and login_url resolve to the same URLs in both.',
  },
  'well-known-lacks-endpoints': {
    page: 'NetworkError',
    cause:
      'The config has a client_metadata_endpoint, so the draft needs accounts_endpoint and login_url in the well-known file. Outside strict mode this is a warning.',
    fix: 'Add both to the well-known file.',
  },
  'config-not-in-well-known': {
    page: 'NetworkError',
    cause: 'The well-known file does not list the config URL.',
    fix: 'Make provider_urls[0] and configURL the same URL, query included.',
  },
  'config-url-is-well-known': {
    page: 'NetworkError',
    cause: 'The configURL is that of the well-known file, which is not a config.',
    fix: 'Give the URL that the well-known file lists in provider_urls. The browser finds the well-known file by itself.',
  },
  'config-missing-endpoint': {
    page: 'NetworkError',
    cause: 'The config lacks a required endpoint.',
    fix: 'Give accounts_endpoint, id_assertion_endpoint and login_url.',
  },
  'config-invalid-endpoint': {
    page: 'NetworkError',
    cause: 'An endpoint is not on the origin of the config.',
    fix: 'Use the same scheme, host and port as the config URL.',
  },
  'config-earlier-name': {
    page: 'NetworkError',
    cause: 'The config names a required endpoint as an earlier draft did.',
    fix: 'Rename the member as the detail says.',
  },
  'http-authentication': {
    page: 'NetworkError',
    cause:
      "The provider is behind HTTP authentication. In Chromium a password that the user has given it goes to the accounts, assertion and disconnect endpoints, and to no other. Firefox sends an extension's requests none.",
    fix: "Exempt the FedCM endpoints from it. In Chromium it is enough to exempt the well-known file and the config, and to enter the password on one of the provider's pages.",
  },
  'accounts-invalid': {
    page: 'NetworkError',
    cause: 'The accounts response has the wrong shape.',
    fix: 'Answer with {"accounts": [{"id": "…", "name": "…"}]}.',
  },
  'accounts-empty': {
    page: 'NetworkError',
    cause: 'The provider has nobody signed in.',
    fix: 'Sign in to the provider, and have it send Set-Login: logged-out when a session ends.',
  },
  'accounts-cookies-withheld': {
    page: 'NetworkError',
    cause: 'The provider saw no session, because none of its cookies is SameSite=None.',
    fix: 'Set the login cookie with SameSite=None; Secure. The log names the cookies that were withheld.',
  },
  'account-id-not-string': {
    page: 'NetworkError',
    cause: 'An account has no string id.',
    fix: 'Send every id as a JSON string, numeric ones too.',
  },
  'account-id-repeated': {
    page: 'NetworkError',
    cause: 'Two accounts have the same id.',
    fix: 'List each account once.',
  },
  'account-without-identifier': {
    page: 'NetworkError',
    cause: 'An account has nothing to show the user.',
    fix: 'Give each account a name, username, email or tel.',
  },
  'account-earlier-name': {
    page: 'NetworkError',
    cause: 'An account names its id as an earlier draft did.',
    fix: 'Rename account_id to id.',
  },
  'assertion-cors': {
    page: 'IdentityCredentialError',
    cause: 'The assertion response failed the CORS check.',
    fix: CORS_FIX,
  },
  'assertion-cors-wildcard': {
    page: 'IdentityCredentialError',
    cause: 'The assertion response allows the origin *, which never counts for a request with cookies.',
    fix: CORS_FIX,
  },
  'assertion-error': {
    page: 'IdentityCredentialError',
    cause: 'The provider refused to issue a token.',
    fix: "Look up the error's code in the provider's documentation.",
  },
  'assertion-error-not-object': {
    page: 'IdentityCredentialError',
    cause: 'The assertion response has a bare string in "error", so the page gets no code.',
    fix: 'Answer with {"error": {"error": "access_denied", "url": "…"}}.',
  },
  'assertion-no-token': {
    page: 'IdentityCredentialError',
    cause: 'The assertion response holds no token.',
    fix: 'Answer with {"token": …}, {"continue_on": "…"} or {"error": {…}}.',
  },
  'assertion-earlier-name': {
    page: 'IdentityCredentialError',
    cause: 'The assertion response names its token as an earlier draft did.',
    fix: 'Rename id_token to token.',
  },
  'disconnect-cors': { page: 'NetworkError', cause: 'The disconnect response failed the CORS check.', fix: CORS_FIX },
  'disconnect-no-account-id': {
    page: 'NetworkError',
    cause: 'The disconnect response names no account.',
    fix: 'Answer with {"account_id": "…"}.',
  },
} as const satisfies Record<string, FailureInfo>;
