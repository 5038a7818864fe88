/** Takes out what is a secret by its place or its look. `secrets.ts` takes out what is known to be one. */
import { jsonDepth } from '../protocol/json.ts';
import { MAX_JSON_DEPTH } from '../protocol/limits.ts';
import { isObject } from '../protocol/members.ts';
import type { HeaderList, Resource } from '../protocol/wire.ts';
import { REDACTED } from './bare-text.ts';
import { LOOKS_RANDOM, SECRET_NAME, Secrets } from './secrets.ts';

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

/** The words of a login header of any draft, and of the usual mistakes in one. */
const WORD_OF_LOGIN =
  /^((log(ged)?|sign(ed)?)?(in|out)?|all|action|type|idp|status|true|false|yes|no|ok|unknown|undefined|null|\d)$/i;

/** For `name: value` on a page's response. Its cookies are not known to us, so any other word may be one. */
export const redactLoginHeader = (line: string) =>
  line.replace(/(?<=: ).*/s, (value) =>
    value.split(/[\s"',;=?_-]+/).every((word) => WORD_OF_LOGIN.test(word)) ? value : REDACTED,
  );

/** The members in which servers say what went wrong. */
const WORDS_OF_ERROR =
  /^(errors?(_?(description|message|code))?|message|msg|detail|title|description|reason|status(_?code)?)$/i;
const NAMED_SECRET = new RegExp(
  `((?:${SECRET_NAME.source})\\w{0,20}(?:=|\\\\?["']?: ?\\\\?["']?))((?:Bearer |Basic )?[^\\s"'&,;\\\\}]+)`,
  'gi',
);
/** No browser keeps that many cookies for a site. */
const MAX_COOKIES = 400;
const MAX_PROSE = 16_000;

/** Free text from a provider. A debug page may repeat the request's cookies, or show a token. */
export function redactProse(text: string, cookiePairs: string[] = []): string {
  if (text && cookiePairs.length > MAX_COOKIES) return REDACTED;
  // The last word before a cut may be too little of a secret to be recognised.
  const start = text.length > MAX_PROSE ? `${text.slice(0, MAX_PROSE).replace(/\S{0,24}$/, '')}…` : text;
  return new Secrets()
    .learnCookies(cookiePairs)
    .hide(start)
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
  return JSON.stringify(kept, (name, value) => {
    if (SECRET_NAME.test(name)) return REDACTED;
    return mayHoldToken && name === 'url' && typeof value === 'string' ? redactQuery(value) : value;
  });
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
