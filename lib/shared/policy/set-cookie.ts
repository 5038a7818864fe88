/**
 * Reads `Set-Cookie` as the browser would, since the extension API `cookies.set` allows much that a response may not
 * do. No library agrees with either browser on odd lines. `tests/differential/cookies.test.js` compares this with both.
 *
 * https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-the-set-cookie-header-field
 */
import { type Engine, parseCookieDate, parseMaxAge } from './cookie-dates.ts';
import { type CookieContext, crossSiteRefusal, type SameSite, type StoredCookie } from './cookies.ts';
import { cookieHosts, registrableDomain } from './sites.ts';

export interface NewCookie extends StoredCookie {
  domain?: string;
  secure: boolean;
  httpOnly: boolean;
  partitioned: boolean;
}

export interface CookieSource {
  url: URL;
  context: CookieContext;
  engine: Engine;
  now: number;
  /** The response's `Date` header, against which `Expires` is read. */
  date?: string;
}

const MAX_PAIR_BYTES = 4096;
const MAX_ATTRIBUTE_BYTES = 1024;
/** Of the `Date` header, which is read again for each line. A real one has 29 characters. */
const MAX_DATE_LENGTH = 100;
const MAX_LIFETIME_S = 400 * 24 * 3600;
const SAME_SITE_VALUES = new Map<string | undefined, SameSite>([
  ['none', 'no_restriction'],
  ['lax', 'lax'],
  ['strict', 'strict'],
]);

const byteLength = (text: string) => new TextEncoder().encode(text).length;
/** The lookbehind keeps a run of blanks from being tried again at each of them. */
const trim = (text: string) => text.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, '');

function splitPair(text: string): [name: string, value?: string] {
  const at = text.indexOf('=');
  return at < 0 ? [trim(text)] : [trim(text.slice(0, at)), trim(text.slice(at + 1))];
}

function parse(line: string, engine: Engine) {
  const [[first, second] = [''], ...rest] = line.split(';').map(splitPair);
  const [name, value] = second !== undefined ? [first, second] : engine === 'firefox' ? [first, ''] : ['', first];
  const usable = rest.filter(([, text = '']) => byteLength(text) <= MAX_ATTRIBUTE_BYTES);
  return { name, value, attributes: new Map(usable.map(([key, text = '']) => [key.toLowerCase(), text])) };
}

function expiryOf(attributes: Map<string, string>, { engine, now, date }: CookieSource): number | undefined {
  const expires = parseCookieDate(attributes.get('expires') ?? '', engine);
  const serverNow = parseCookieDate(date?.slice(0, MAX_DATE_LENGTH) ?? '', engine) ?? now;
  const lifetime =
    parseMaxAge(attributes.get('max-age') ?? '', engine) ??
    (expires === undefined ? undefined : (expires - serverNow) / 1000);
  // An expired cookie gets the time 1, because the browsers read 0 as "no expiry".
  return lifetime === undefined ? undefined : lifetime > 0 ? now / 1000 + Math.min(lifetime, MAX_LIFETIME_S) : 1;
}

function syntaxRefusal(line: string, { name, value, path }: NewCookie, engine: Engine): string | undefined {
  if (/[^\P{Cc}\t\x80-\x9f]/u.test(line)) return 'it has a control character';
  if (name + value === '') return 'it is empty';
  if (byteLength(name + value) > MAX_PAIR_BYTES) return `it is longer than ${MAX_PAIR_BYTES} bytes`;
  // Firefox itself replaces bytes that are not UTF-8. Chromium keeps them, but its cookies API takes only text, so we
  // would store a different value.
  if (engine === 'chromium' && (name + value).includes('\ufffd')) return 'it is not UTF-8';
  // Chromium keeps a cookie whose Path no URL can have, and never sends it. Its cookies API would normalise the path,
  // and the cookie would then be sent.
  if (engine === 'chromium' && URL.parse(`https://host${path}`)?.pathname !== path) return 'no URL can have its Path';
  return undefined;
}

/**
 * Enforces `__Secure-`, `__Host-` and `__Http-`. A cookie without a name is sent as its value alone, so its value must
 * not start with one of them.
 */
function prefixRefusal({ name, value, secure, httpOnly, path, domain }: NewCookie): string | undefined {
  const [prefix, host, http] = /^__(?:secure-|(?=host-|http-)(host-)?(http-)?)/i.exec(name || value) ?? [];
  if (!prefix) return undefined;
  const isKept = name && secure && (!http || httpOnly) && (!host || (path === '/' && domain === undefined));
  return isKept ? undefined : `it breaks the rules of the prefix ${prefix}`;
}

function scopeRefusal({ sameSite, secure, partitioned, domain }: NewCookie, { url, context }: CookieSource) {
  if (sameSite === 'no_restriction' && !secure) return 'it has SameSite=None without Secure';
  if (partitioned && !secure) return 'it is Partitioned without Secure';
  if (domain !== undefined && !cookieHosts(url.hostname).includes(domain)) return 'its Domain is not one of this host';
  return crossSiteRefusal(sameSite, context);
}

/** Decides on one line, by the same SameSite rule that picks the cookies to send. */
export function acceptSetCookie(line: string, source: CookieSource): NewCookie | { name: string; reason: string } {
  const { url, engine } = source;
  const { name, value, attributes } = parse(line, engine);
  const path = attributes.get('path');
  const cookie: NewCookie = {
    name,
    value,
    domain: attributes.get('domain') ? attributes.get('domain')?.replace(/^\./, '').toLowerCase() : undefined,
    path: path?.startsWith('/') ? path : url.pathname.replace(/\/[^/]*$/, '') || '/',
    secure: attributes.has('secure'),
    httpOnly: attributes.has('httponly'),
    partitioned: attributes.has('partitioned'),
    sameSite: SAME_SITE_VALUES.get(attributes.get('samesite')?.toLowerCase()) ?? 'unspecified',
    expirationDate: expiryOf(attributes, source),
  };
  const reason = syntaxRefusal(line, cookie, engine) ?? scopeRefusal(cookie, source) ?? prefixRefusal(cookie);
  // The name goes into the log. In a line without "=", what Firefox takes for the name may be a secret value.
  if (reason) return { name: /^[^;]*=/.test(line) ? name : '', reason };
  // On an IP address, localhost or a public suffix, `Domain` can only be the host itself, so the cookie is host-only.
  return registrableDomain(url.hostname) ? cookie : { ...cookie, domain: undefined };
}
