/** The cookies of one check, which live in memory and follow Chromium's rules. */
import { type CookieContext, selectCookies } from '../../shared/policy/cookies.ts';
import { acceptSetCookie, type NewCookie } from '../../shared/policy/set-cookie.ts';
import { isHostOrSubdomain, siteHost } from '../../shared/policy/sites.ts';
import { clearsCookies } from '../../shared/protocol/login-headers.ts';
import { isPotentiallyTrustworthy } from '../../shared/protocol/urls.ts';
import { cookiePairs, type HeaderList, header } from '../../shared/protocol/wire.ts';
import type { RawSend } from './raw-send.ts';

/** A cookie by its name alone, since its value, and even its path, may be a secret. */
export interface LeftOut {
  name: string;
  reason: string;
}

interface Kept extends NewCookie {
  /** The host that set it. */
  host: string;
  /** It came from the user, who knows only its name and value. */
  isGiven?: boolean;
}

const identify = ({ name, domain, host, path, partitioned }: Kept) =>
  JSON.stringify([name, domain ? `.${domain}` : host, path, partitioned]);

const isOfSite = ({ host }: Kept, url: URL) => siteHost(`https://${host}`) === siteHost(url.href);

/** `Partitioned` is no obstacle: a login sets the cookie in its own site's partition, and FedCM's requests use that one. */
function scopeRefusal({ domain, host, secure }: Kept, url: URL): string | undefined {
  if (domain ? !isHostOrSubdomain(url.hostname, domain) : url.hostname !== host)
    return `it is for ${domain ?? `${host} alone`}, and not for ${url.hostname}`;
  return secure && !isPotentiallyTrustworthy(url) ? 'it is Secure, and the URL is not' : undefined;
}

export class ThrowawayJar {
  /** The `Set-Cookie` lines that a browser would not have stored. */
  readonly refused: LeftOut[] = [];
  /** Oldest first. */
  #cookies: Kept[];

  /** `given` is a `Cookie` header. Its cookies go to `host` with every request, until a response sets their name. */
  constructor(host: string, given = '') {
    const flags = { secure: false, httpOnly: false, partitioned: false, isGiven: true };
    this.#cookies = [...given.matchAll(/([^;=\s]+)=([^;]*)/g)].map(([, name = '', value = '']) => ({
      ...{ name, value, host, path: '/', sameSite: 'no_restriction' as const },
      ...flags,
    }));
  }

  get hasCookieOfResponse(): boolean {
    return this.#cookies.some(({ isGiven }) => !isGiven);
  }

  #store(url: URL, headers: HeaderList, context: CookieContext): void {
    const [now, host] = [Date.now(), url.hostname];
    const source = { url, context, engine: 'chromium', now, date: header({ headers }, 'date') } as const;
    for (const [, line] of headers.filter(([name]) => name === 'set-cookie')) {
      const cookie = acceptSetCookie(line, source);
      // Even if the line is refused, or the given cookie would hide that the login's own never arrives.
      this.#remove((old) => old.isGiven === true && old.name === cookie.name && isOfSite(old, url));
      if ('reason' in cookie) this.refused.push(cookie);
      else if (cookie.secure && !isPotentiallyTrustworthy(url))
        this.refused.push({ name: cookie.name, reason: `it is Secure, and ${url.origin} is not` });
      else if (clearsCookies(headers))
        this.refused.push({ name: cookie.name, reason: 'the same response has Clear-Site-Data' });
      else {
        const kept = { ...cookie, host };
        this.#remove((old) => identify(old) === identify(kept));
        if ((cookie.expirationDate ?? Infinity) * 1000 > now) this.#cookies.push(kept);
      }
    }
    if (clearsCookies(headers) && isPotentiallyTrustworthy(url)) this.#remove((old) => isOfSite(old, url));
  }

  #remove(isGone: (cookie: Kept) => boolean): void {
    this.#cookies = this.#cookies.filter((cookie) => !isGone(cookie));
  }

  /** The `Cookie` header for a request, and the cookies that only their SameSite keeps from it. */
  select(url: URL, context: CookieContext) {
    const inScope = this.#cookies.filter((cookie) => !scopeRefusal(cookie, url));
    return selectCookies(inScope, url, context, Date.now());
  }

  /** The cookies that a request does not carry, for whatever reason. Other sites' count only if its own has set none. */
  leftOut(url: URL, context: CookieContext): LeftOut[] {
    const own = this.#cookies.filter((cookie) => !cookie.isGiven && isOfSite(cookie, url));
    return (own.length > 0 ? own : this.#cookies).flatMap((cookie) => {
      const { name, expirationDate = Infinity } = cookie;
      const outOfScope = scopeRefusal(cookie, url);
      if (outOfScope) return { name, reason: outOfScope };
      if (expirationDate * 1000 <= Date.now()) return { name, reason: 'it has expired' };
      const { header, withheld } = selectCookies([cookie], url, context, Date.now());
      return header || withheld.length > 0 ? withheld : { name, reason: `its Path does not cover ${url.pathname}` };
    });
  }

  /** Adds this jar's cookies to each request that takes cookies, and stores those of its answer. */
  around(send: RawSend): RawSend {
    return async (request, signal) => {
      if (request.cookies === 'none') return send(request, signal);
      const url = new URL(request.url);
      const { header: sent, withheld } = this.select(url, request.cookies);
      const headers = sent ? { ...request.headers, Cookie: sent } : request.headers;
      const answer = await send({ ...request, headers }, signal);
      const { rawHeaders = [] } = answer;
      this.#store(url, rawHeaders, request.cookies);
      if ('fault' in answer) return { ...answer, cookiePairs: cookiePairs(sent, rawHeaders) };
      const allCookiesWithheld = sent === '' && withheld.length > 0;
      return { ...answer, allCookiesWithheld, cookiePairs: cookiePairs(sent, rawHeaders) };
    };
  }
}
