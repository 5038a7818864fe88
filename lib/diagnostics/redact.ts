import { jsonDepth } from '../protocol/json.ts';
import { MAX_JSON_DEPTH } from '../protocol/limits.ts';
import { isObject } from '../protocol/members.ts';
import type { HeaderList, Resource } from '../protocol/wire.ts';

const REDACTED = '[redacted]';
const SECRET_NAME = /token|secret|password|cookie|session|authorization|jwt/i;

const redactPair = (pair: string) => pair.replace(/^([^=]*=)?.*$/s, `$1${REDACTED}`);
export const redactQuery = (url: string) => url.replace(/[?#].*/s, `?${REDACTED}`);

function redactHeader(name: string, value: string): string {
  if (name === 'cookie') return value.split(';').map(redactPair).join(';');
  if (name === 'set-cookie') return value.replace(/^[^;]*/, redactPair);
  if (name === 'location') return redactQuery(value);
  return SECRET_NAME.test(name) ? REDACTED : value;
}

export const redactHeaders = (headers: HeaderList): HeaderList =>
  headers.map(([name, value]) => [name, redactHeader(name.toLowerCase(), value)]);

/** The members in which servers say what went wrong. */
const WORDS_OF_ERROR =
  /^(errors?(_?(description|message|code))?|message|msg|detail|title|description|reason|status(_?code)?)$/i;
/** A JWT, or a long run with digits in it. */
const LOOKS_RANDOM = /eyJ[\w.-]{10,}|(?<![\w+~%-])(?=[\w+~%-]*\d)[\w+~%-]{24,}/g;
const NAMED_SECRET = new RegExp(
  `((?:${SECRET_NAME.source})\\w{0,20}(?:=|\\\\?["']?: ?\\\\?["']?))((?:Bearer |Basic )?[^\\s"'&,;\\\\}]+)`,
  'gi',
);
const MIN_COOKIE_VALUE = 6;
/** The text is searched once for each cookie, so both are limited. No browser keeps that many cookies for a site. */
const MAX_COOKIES = 400;
const MAX_PROSE = 16_000;
/** A random run that is cut shorter than this no longer looks like one. */
const MIN_RANDOM = 24;

function withoutCookies(text: string, cookiePairs: string[]): string {
  const pairs = [...new Set(cookiePairs)].filter(Boolean);
  if (text && pairs.length > MAX_COOKIES) return REDACTED;
  const values = pairs.map((pair) => pair.slice(pair.indexOf('=') + 1));
  const secrets = [...pairs, ...values.filter(({ length }) => length >= MIN_COOKIE_VALUE)];
  secrets.sort((a, b) => b.length - a.length);
  // One character stands in until the end. A cookie such as "e" would match in `REDACTED`, and multiply it.
  const masked = secrets.reduce((rest, secret) => rest.replaceAll(secret, '\0'), text.slice(0, MAX_PROSE));
  // The cut may have gone through a secret, whose start would then be left at the end.
  const whole =
    text.length > MAX_PROSE ? `${masked.slice(0, -Math.max(secrets[0]?.length ?? 0, MIN_RANDOM))}…` : masked;
  return whole.replaceAll('\0', REDACTED);
}

/** Free text from a provider. A debug page may repeat the request's cookies, or show a token. */
export function redactProse(text: string, cookiePairs: string[] = []): string {
  return withoutCookies(text, cookiePairs)
    .replace(LOOKS_RANDOM, REDACTED)
    .replace(NAMED_SECRET, (whole, name, value) =>
      // Plain prose such as "Invalid session: expired" only looks like a named secret, and is kept.
      /\w: $/.test(name) && /^[a-z]{1,12}\.?$/.test(value) ? whole : name + REDACTED,
    );
}

/** A provider may put its token under any name, so only what is known to be harmless is kept. */
function redactAssertionMember([name, value]: [string, unknown]): [string, unknown] {
  if (WORDS_OF_ERROR.test(name)) return [name, value];
  return [name, name === 'continue_on' && typeof value === 'string' ? redactQuery(value) : REDACTED];
}

export function redactJson(json: unknown, mayHoldToken: boolean): string {
  if (mayHoldToken && !isObject(json)) return REDACTED;
  const kept =
    mayHoldToken && isObject(json) ? Object.fromEntries(Object.entries(json).map(redactAssertionMember)) : json;
  return JSON.stringify(kept, (name, value) => (SECRET_NAME.test(name) ? REDACTED : value));
}

export function redactBody(resource: Resource, text: string, cookiePairs?: string[]): string {
  const credentialed = resource === 'accounts' || resource === 'assertion' || resource === 'disconnect';
  if (!credentialed || text === '') return text;
  try {
    const json: unknown = jsonDepth(text) > MAX_JSON_DEPTH ? undefined : JSON.parse(text);
    if (!isObject(json)) return REDACTED;
    return resource === 'assertion' ? redactProse(redactJson(json, true), cookiePairs) : redactJson(json, false);
  } catch {
    return REDACTED;
  }
}
