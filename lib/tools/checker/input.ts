/** Brings what the checker is asked into one form. Each function throws on bad input. */
import { isWebOrigin } from '../../shared/policy/sites.ts';
import { exceededLimit } from '../../shared/protocol/json.ts';
import { parseLink, withoutFragment } from '../../shared/protocol/urls.ts';
import type { CheckOptions } from './check.ts';

/** As `JSON.stringify` in a page would send it. */
export function normalizeParams(text: string): string {
  const limit = exceededLimit(text);
  if (limit) throw new Error(`The text of the params ${limit}.`);
  try {
    return JSON.stringify(JSON.parse(text));
  } catch {
    throw new Error('The params must be JSON, such as {"scope": "openid"}.');
  }
}

/** What it throws does not repeat the URL, which may be a secret. */
export function normalizeSessionUrl(text: string): string {
  const url = URL.parse(text.trim());
  if (!url || !isWebOrigin(url.href)) throw new Error('The session URL must be an absolute http(s) URL.');
  if (url.username || url.password) throw new Error('The session URL must have no user name or password before "@".');
  return withoutFragment(url.href);
}

function normalizeJwks(text: string, isAssertionAsked: boolean): string {
  const url = parseLink(text.trim());
  if (!url) throw new Error('The key set must be an absolute http(s) URL.');
  if (!isAssertionAsked) throw new Error('A key set needs the assertion, since without it there is no token.');
  return withoutFragment(url);
}

export function normalize(input: CheckOptions): CheckOptions {
  const url = URL.parse(input.configUrl.trim());
  if (!url || !isWebOrigin(url.href)) throw new Error('The config URL must be an absolute http(s) URL.');
  if (!isWebOrigin(input.rpOrigin.trim())) throw new Error('The RP origin must look like https://rp.example.');
  if (!input.clientId) throw new Error('The client id must not be empty.');
  const { params, sessionUrl, jwks } = input;
  return {
    ...input,
    configUrl: withoutFragment(url.href),
    rpOrigin: new URL(input.rpOrigin).origin,
    params: params === undefined ? undefined : normalizeParams(params),
    sessionUrl: sessionUrl === undefined ? undefined : normalizeSessionUrl(sessionUrl),
    jwks: jwks === undefined ? undefined : normalizeJwks(jwks, input.assertion),
  };
}
