/** Verifies the token as a site's backend would. No finding repeats the token or a claim of it. */
import type { JWTPayload } from 'jose';
import { decodeProtectedHeader } from 'jose/decode/protected_header';
import { decodeJwt } from 'jose/jwt/decode';
import type { Assertion } from '../../shared/protocol/assertion.ts';
import { isObject } from '../../shared/protocol/members.ts';
import type { Check } from './check.ts';
import { fetchKeys, signatureFault } from './key-set.ts';
import { reword } from './reword.ts';
import type { Seen } from './witness.ts';

/** How far the provider's clock may be ahead of ours. */
const CLOCK_TOLERANCE_S = 60;
/** As seconds this is after the year 5000, and as milliseconds in 1973. */
const LATEST_EXPIRY = 1e11;
/** `{}` is the JSON of a promise. */
const PLACEHOLDER = /^(|undefined|null|nil|<nil>|None|NaN|true|false|\{\}|\[\]|\[object (Object|Promise)\])$/i;

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** What is wrong with a token that can be no token in any format. `json` is its JSON text. */
function describePlaceholder(json: string): string | undefined {
  const token = parse(json);
  const text = typeof token === 'string' ? token.trim() : json;
  if (!PLACEHOLDER.test(text)) return undefined;
  return text ? `It is ${typeof token === 'string' ? `the text "${text}"` : text}.` : 'It is empty.';
}

/** The token itself, or the `id_token` of an object, which some providers send as JSON text. */
function readJwt(json: string): { jwt: string; alg: unknown; claims: JWTPayload } | string {
  const token = parse(json);
  const inner = typeof token === 'string' ? parse(token) : token;
  const jwt = isObject(inner) ? inner.id_token : token;
  if (typeof jwt !== 'string') return isObject(inner) ? 'It is an object with no "id_token".' : 'It is not a string.';
  const { length } = jwt.split('.');
  if (length !== 3)
    return length === 5 ? 'It has five parts, as an encrypted JWT has.' : 'It does not have three parts.';
  try {
    return { jwt, alg: decodeProtectedHeader(jwt).alg, claims: decodeJwt(jwt) };
  } catch {
    return 'Its first two parts are not JSON objects in base64url.';
  }
}

function algorithmFault(alg: unknown): string | undefined {
  if (typeof alg !== 'string' || alg.toLowerCase() === 'none') return 'It is not signed: "alg" is none or missing.';
  return /^HS\d+$/.test(alg) ? 'It is signed with a shared secret, which no public key can verify.' : undefined;
}

function checkTimes(check: Check, { exp, nbf }: JWTPayload, now: number): void {
  if (typeof exp !== 'number') check.find('error', 'token-never-expires', '"exp" is missing, or is not a number.');
  else if (exp > LATEST_EXPIRY) check.find('error', 'token-never-expires', '"exp" seems to be in milliseconds.');
  else if (exp <= now) check.find('error', 'token-expired', `"exp" was ${Math.round(now - exp)} s ago.`);
  if (typeof nbf === 'number' && nbf > now + CLOCK_TOLERANCE_S)
    check.find('error', 'token-not-yet-valid', `"nbf" is in ${Math.round(nbf - now)} s.`);
}

/** If a nonce went in both places, a provider may take either. Returns whether one was sent. */
function checkNonce(check: Check, { nonce }: JWTPayload, form: URLSearchParams): boolean {
  const params = parse(form.get('params') ?? '');
  const places = { 'the field "nonce"': form.get('nonce'), '"params"': isObject(params) && params.nonce };
  const sent = Object.entries(places).filter(([, value]) => value && typeof value !== 'object');
  if (sent.length === 0) return false;
  if (!sent.some(([, value]) => value === nonce || String(value) === nonce)) {
    const found = nonce === undefined ? 'has none' : 'has another';
    const where = sent.map(([place]) => place).join(' and in ');
    check.find('error', 'token-wrong-nonce', `A nonce was sent in ${where}, and the token ${found}.`);
  }
  return true;
}

function checkParties(check: Check, { aud, sub }: JWTPayload, form: URLSearchParams, accountIds: string[]): void {
  const { clientId, otherAccount } = check.options;
  if (![aud].flat().includes(clientId)) {
    const detail = aud === undefined ? '"aud" is missing.' : `"aud" does not name the client "${clientId}".`;
    check.find('error', 'token-wrong-audience', detail);
  }
  // A subject need not be the account's id: it may differ for each client. So only another account's id is a fault.
  if (sub !== undefined && sub !== form.get('account_id') && [...accountIds, otherAccount].includes(sub))
    check.find('error', 'token-wrong-subject', '"sub" is the id of an account that was not asked for.');
}

/** `seen` is the request that `assertion` answers, and `accountIds` are those of the session. */
export async function verifyToken(
  check: Check,
  jwks: string,
  assertion: Assertion | undefined,
  seen: Seen | undefined,
  accountIds: string[],
): Promise<void> {
  if (!assertion || !seen) return check.notChecked('the provider gave no token');
  if ('continueOn' in assertion) {
    check.notChecked('the provider asked to continue in a window, and so gave no token');
    check.find('error', 'check-not-run', `${check.name}: ${check.gap}.`);
    const fix = 'Use an account and params that need no further consent, or check without a key set.';
    return reword(check, 'check-not-run', { fix });
  }
  check.done();
  const token = describePlaceholder(assertion.token) ?? readJwt(assertion.token);
  if (typeof token === 'string') return check.find('error', 'token-not-jwt', token);

  const keys = await fetchKeys(check, jwks);
  const fault = algorithmFault(token.alg) ?? (keys && (await signatureFault(token.jwt, keys)));
  if (fault) check.find('error', 'token-bad-signature', fault);
  const form = new URLSearchParams(seen.request.body);
  checkParties(check, token.claims, form, accountIds);
  const hasNonce = checkNonce(check, token.claims, form);
  checkTimes(check, token.claims, seen.answeredAt / 1000);
  check.done(
    `its signature, audience${hasNonce ? ', nonce and expiry are sound' : ' and expiry are sound; no nonce was sent'}`,
  );
}

/** Without a key set the token's format is the provider's own affair, and only a placeholder is a fault. */
export function refusePlaceholder(check: Check, assertion: Assertion | undefined): void {
  const fault = assertion && 'token' in assertion && describePlaceholder(assertion.token);
  if (fault) check.find('error', 'token-placeholder', fault);
}

/** Replaces "not asked for", which would not warn that a token was taken on trust. */
export function noteUnverified(check: Check, assertion: Assertion | undefined): void {
  if (check.hasErrors) check.done();
  else if (assertion && 'token' in assertion) check.notChecked('it was not verified, for want of a key set (--jwks)');
}
