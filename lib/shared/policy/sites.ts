import { getDomain } from 'tldts';

/** Undefined for IP addresses, `localhost` and public suffixes. */
export function registrableDomain(host: string): string | undefined {
  const dot = host.endsWith('.') ? '.' : '';
  const name = dot ? host.slice(0, -1) : host;
  const domain = getDomain(name, { allowPrivateDomains: true, extractHostname: false });
  return domain && !host.startsWith('[') ? domain + dot : undefined;
}

/** The name that people know a site by. Hosts from `URL` are punycode, so look-alikes show. */
export function siteHost(urlOrOrigin: string): string {
  const { hostname } = new URL(urlOrOrigin);
  return registrableDomain(hostname) ?? hostname;
}

export const isWebOrigin = (origin: string) => /^https?:\/\//.test(origin) && URL.canParse(origin);

/** Schemeful. An opaque origin is same-site with nothing. */
export function isSameSite(a: string, b: string): boolean {
  if (!isWebOrigin(a) || !isWebOrigin(b)) return false;
  return new URL(a).protocol === new URL(b).protocol && siteHost(a) === siteHost(b);
}

/** https://w3c-fedid.github.io/login-status/#same-site-with-its-ancestors */
export const isSameSiteWithAll = (origin: string, others: readonly string[]) =>
  others.every((other) => isSameSite(origin, other));

/**
 * The `Sec-Fetch-Site` value, and the cookies to send, for a request from `origin` to a provider. As in Chromium, the
 * document's ancestors do not count, since they see nothing of the answer.
 */
export function standingTo(idpOrigin: string, origin: string) {
  const cookies = isSameSite(idpOrigin, origin) ? 'same-site' : 'cross-site';
  return { relation: idpOrigin === origin ? 'same-origin' : cookies, cookies } as const;
}

export const isHostOrSubdomain = (host: string, domain: string) => host === domain || host.endsWith(`.${domain}`);

/** The hosts whose cookies can reach `host`: its registrable domain first, itself last. */
export function cookieHosts(host: string): string[] {
  const domain = registrableDomain(host) ?? host;
  const labels = host.split('.');
  const suffixes = labels.map((_, index) => labels.slice(index).join('.'));
  return suffixes.filter((suffix) => isHostOrSubdomain(suffix, domain)).reverse();
}
