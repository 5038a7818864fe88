/** Which of a provider's cookies a request carries. */
export type CookieContext = 'cross-site' | 'same-site';
export type SameSite = 'no_restriction' | 'lax' | 'strict' | 'unspecified';

export interface StoredCookie {
  name: string;
  value: string;
  path: string;
  sameSite: SameSite;
  /** In seconds; absent for a session cookie. */
  expirationDate?: number;
}

const SAME_SITE_NAMES = {
  no_restriction: 'SameSite=None',
  lax: 'SameSite=Lax',
  strict: 'SameSite=Strict',
  unspecified: 'no SameSite attribute',
};

export function crossSiteRefusal(sameSite: SameSite, context: CookieContext): string | undefined {
  if (context === 'same-site' || sameSite === 'no_restriction') return undefined;
  return `it has ${SAME_SITE_NAMES[sameSite]}, and the request is cross-site`;
}

/** https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-paths-and-path-match */
const pathMatches = (path: string, { pathname }: URL) =>
  pathname === path || pathname.startsWith(path.endsWith('/') ? path : `${path}/`);

/**
 * Picks from the cookies that the browser lists for a URL, oldest first. Firefox's list also has expired
 * ones, and those whose path is the URL's with a slash added.
 */
export function selectCookies(cookies: readonly StoredCookie[], url: URL, context: CookieContext, now: number) {
  const sent: StoredCookie[] = [];
  const withheld: { name: string; reason: string }[] = [];
  const live = cookies.filter(
    ({ path, expirationDate = Infinity }) => pathMatches(path, url) && expirationDate * 1000 > now,
  );
  for (const cookie of live.sort((a, b) => b.path.length - a.path.length)) {
    const reason = crossSiteRefusal(cookie.sameSite, context);
    if (reason) withheld.push({ name: cookie.name, reason });
    else sent.push(cookie);
  }
  return { header: sent.map(({ name, value }) => (name ? `${name}=${value}` : value)).join('; '), withheld };
}
