import { parseString } from 'set-cookie-parser';
import { cookieHosts } from './sites.ts';

export type CookieContext = 'cross-site' | 'same-site';
export type SameSite = 'no_restriction' | 'lax' | 'strict' | 'unspecified';

export interface StoredCookie {
  name: string;
  value: string;
  path: string;
  sameSite: SameSite;
}

const SAME_SITE_NAMES = {
  no_restriction: 'SameSite=None',
  lax: 'SameSite=Lax',
  strict: 'SameSite=Strict',
  unspecified: 'no SameSite attribute',
};

function crossSiteRefusal(sameSite: SameSite, context: CookieContext): string | undefined {
  if (context === 'same-site' || sameSite === 'no_restriction') return undefined;
  return `it has ${SAME_SITE_NAMES[sameSite]}, and the request is cross-site`;
}

/** Picks from the unpartitioned cookies that match a URL. */
export function selectCookies(cookies: readonly StoredCookie[], context: CookieContext) {
  const sent: StoredCookie[] = [];
  const withheld: { name: string; reason: string }[] = [];
  for (const cookie of cookies.toSorted((a, b) => b.path.length - a.path.length)) {
    const reason = crossSiteRefusal(cookie.sameSite, context);
    if (reason) withheld.push({ name: cookie.name, reason });
    else sent.push(cookie);
  }
  return { header: sent.map(({ name, value }) => (name ? `${name}=${value}` : value)).join('; '), withheld };
}

export interface NewCookie extends StoredCookie {
  domain?: string;
  secure: boolean;
  httpOnly: boolean;
  /** In seconds; absent for a session cookie. */
  expirationDate?: number;
}

const SAME_SITE_VALUES = new Map<string | undefined, SameSite>([
  ['none', 'no_restriction'],
  ['lax', 'lax'],
  ['strict', 'strict'],
]);
const MAX_LIFETIME_S = 400 * 24 * 3600;

/** Decides on one `Set-Cookie` line from `url`, by the same rule that picks the cookies to send. */
export function acceptSetCookie(
  line: string,
  url: URL,
  context: CookieContext,
  now: number,
): NewCookie | { name: string; reason: string } {
  // The parser would print parts of a cookie that it finds odd.
  const parsed = parseString(line, { decodeValues: false, silent: true });
  if (!parsed) return { name: '', reason: 'it cannot be parsed' };
  const name = parsed.name.trim();
  const sameSite = SAME_SITE_VALUES.get(parsed.sameSite?.trim().toLowerCase()) ?? 'unspecified';
  const domain = parsed.domain?.trim().replace(/^\./, '').toLowerCase() || undefined;
  const reason =
    crossSiteRefusal(sameSite, context) ??
    (sameSite === 'no_restriction' && !parsed.secure ? 'it has SameSite=None without Secure' : undefined) ??
    (parsed.partitioned ? 'it is partitioned' : undefined) ??
    (domain && !cookieHosts(url.hostname).includes(domain) ? 'its Domain is not one of this host' : undefined);
  if (reason) return { name, reason };

  const expiry = Number.isFinite(parsed.maxAge) ? now / 1000 + Number(parsed.maxAge) : Number(parsed.expires) / 1000;
  const path = parsed.path?.trim();
  return {
    name,
    value: parsed.value.trim(),
    domain,
    path: path?.startsWith('/') ? path : url.pathname.replace(/\/[^/]*$/, '') || '/',
    secure: parsed.secure === true,
    httpOnly: parsed.httpOnly === true,
    sameSite,
    // Never 0, which the browsers read as "no expiry".
    expirationDate: Number.isNaN(expiry) ? undefined : Math.max(1, Math.min(expiry, now / 1000 + MAX_LIFETIME_S)),
  };
}
