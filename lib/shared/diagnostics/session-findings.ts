import type { FailureInfo } from './failure-info.ts';

/** What the provider checker reports of the session URL and of the token. */
export const SESSION_FINDINGS = {
  'session-url-failed': {
    cause: "The session URL gave no session that FedCM's requests carry.",
    fix: 'Use a URL that logs in by a GET and redirects alone, with no form or script, and that has not been used up. The session cookie needs SameSite=None; Secure, and a Domain and Path that cover the endpoints.',
  },
  'jwks-unusable': {
    cause: 'The key set could not be read, so the signature of the token was not verified.',
    fix: 'Give the URL of a JSON object whose "keys" are the public keys. In OpenID Connect it is the jwks_uri of /.well-known/openid-configuration.',
  },
  'jwks-has-secret': {
    cause: 'The key set publishes a private or a shared key. Anybody can sign tokens with it.',
    fix: 'Replace that key, and publish only the public part of the new one.',
  },
  'token-placeholder': {
    cause: 'The token is empty, or is what a program prints for a missing value. No site can tell who has signed in.',
    fix: 'Look for an unset variable or a missing await where the token is made.',
  },
  'token-not-jwt': {
    cause: 'The token is not a signed JWT, so a key set cannot verify it.',
    fix: 'Put a signed JWT in "token". If the token is meant to be something else, such as an authorization code, check without a key set.',
  },
  'token-bad-signature': {
    cause: 'No key of the key set verifies the signature of the token, so a site cannot trust it.',
    fix: 'Sign with a private key, such as for RS256 or ES256. Publish its public key under the "kid" that the token names.',
  },
  'token-wrong-audience': {
    cause:
      'The token is not addressed to this client. A site must refuse it, or it would accept tokens of other sites.',
    fix: 'Set "aud" to the client_id of the request.',
  },
  'token-wrong-nonce': {
    cause: "The token does not carry the site's nonce, so the site cannot tell it from a stolen one.",
    fix: 'Copy the nonce into the "nonce" claim. A site may send it in the form field "nonce", or as "nonce" in the JSON of "params".',
  },
  'token-expired': {
    cause: 'The token has expired by the time that it arrives.',
    fix: 'Set "exp" to some minutes from now, in seconds since 1970. Check the clocks of the provider and of this machine.',
  },
  'token-never-expires': {
    cause: 'The token has no usable expiry, so a stolen one works for ever.',
    fix: 'Set "exp" to some minutes from now, as a number of seconds since 1970.',
  },
  'token-not-yet-valid': {
    cause: 'The token is not valid yet when it arrives.',
    fix: 'Leave "nbf" out, or set it to now, in seconds since 1970. Check the clocks of the provider and of this machine.',
  },
  'token-wrong-subject': {
    cause: 'The token is for another account than the one that the user chose.',
    fix: 'Make "sub" from the account_id of the request, once it is known to be an account of the session.',
  },
} as const satisfies Record<string, FailureInfo>;
