/** Fetches a provider's public keys as a site's backend would, and verifies a signature with them. */
import type { JWK } from 'jose';
import { createLocalJWKSet } from 'jose/jwks/local';
import { compactVerify } from 'jose/jws/compact/verify';
import { isObject, type JsonObject } from '../../shared/protocol/members.ts';
import { httpFault } from '../../shared/protocol/responses.ts';
import { isOk, type WireRequest, wellKnownRequest } from '../../shared/protocol/wire.ts';
import type { Check } from './check.ts';

/** Each may have to be tried, if the token names none. */
const MAX_KEYS = 100;

/** Without cookies and through redirects, as for the well-known file, but with none of FedCM's headers. */
const keysRequest = (url: string): WireRequest => ({
  ...wellKnownRequest(url),
  headers: { Accept: 'application/jwk-set+json, application/json' },
});

function readKeys(body: Uint8Array): JsonObject[] | string {
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder().decode(body));
  } catch {
    return 'It is not JSON.';
  }
  const { keys, jwks_uri } = isObject(json) ? json : ({} as JsonObject);
  if (!keys && jwks_uri) return 'It is a discovery document. Give its jwks_uri.';
  if (!Array.isArray(keys) || !keys.every(isObject)) return 'It has no "keys" array of objects.';
  if (keys.length > MAX_KEYS) return `It has more than ${MAX_KEYS} keys.`;
  return keys.some(({ kty }) => typeof kty === 'string') ? keys : 'It has no key with a "kty".';
}

/** The body is never quoted, since it may hold a private key. */
export async function fetchKeys(check: Check, url: string): Promise<JWK[] | undefined> {
  const answer = await check.fetch(keysRequest(url));
  const keys = 'fault' in answer ? answer.detail : isOk(answer) ? readKeys(answer.body) : httpFault(answer).detail;
  if (typeof keys === 'string') return check.find('error', 'jwks-unusable', `${url}: ${keys}`);
  const secret = keys.findIndex((key) => ['d', 'k', 'priv'].some((member) => member in key));
  return secret < 0 ? keys : check.find('error', 'jwks-has-secret', `keys[${secret}] of ${url}.`);
}

/** Why no key verifies `jwt`, if none does. */
export async function signatureFault(jwt: string, keys: JWK[]): Promise<string | undefined> {
  const codes: unknown[] = [];
  for (const key of keys) {
    try {
      await compactVerify(jwt, createLocalJWKSet({ keys: [key] }));
      return undefined;
    } catch (error) {
      codes.push((error as { code?: unknown }).code);
    }
  }
  if (codes.includes('ERR_JWS_SIGNATURE_VERIFICATION_FAILED')) return 'The signature does not match.';
  if (codes.every((code) => code === 'ERR_JWKS_NO_MATCHING_KEY'))
    return 'No key fits the "kid" and "alg" of the token.';
  return 'Its header, its algorithm or the key for it cannot be used. An RSA key needs at least 2048 bits.';
}
