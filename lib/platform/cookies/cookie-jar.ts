import type { Cookies } from 'webextension-polyfill';
import type { NewCookie } from '../../shared/policy/set-cookie.ts';
import { cookieHosts, siteHost } from '../../shared/policy/sites.ts';
import type { CookieApi } from './cookie-api.ts';

/** The partition that a provider's own pages use. */
const ownPartition = (url: string) => `${new URL(url).protocol}//${siteHost(url)}`;

const hostOf = ({ domain }: Cookies.Cookie) => domain.replace(/^\./, '');

/** Each `domain` that a cookie for `host` may have. */
export const cookieDomains = (host: string) => [host, ...cookieHosts(host).map((parent) => `.${parent}`)];

/** Both browsers read the time 0 as "no expiry". */
const LONG_AGO = 1;

/** The cookies of one profile, as a site's own pages have them. */
export class CookieJar {
  readonly engine: CookieApi['engine'];
  readonly #api: CookieApi;
  readonly #storeId?: string;
  readonly #trials = new Map<string, Promise<boolean>>();

  constructor(api: CookieApi, profile: string) {
    this.engine = api.engine;
    this.#api = api;
    this.#storeId = api.storeIdOf(profile);
  }

  areBlocked(url: string): Promise<boolean> {
    return this.#api.areBlocked(url);
  }

  /** For just before a request. The answer to a trial holds for this object's life, which is one call. */
  async areBlockedForRequest(url: string): Promise<boolean> {
    const { origin } = new URL(url);
    const trial = this.#trials.get(origin) ?? this.#api.areBlockedOnTrial(url, this.#storeId);
    this.#trials.set(origin, trial);
    return (await Promise.all([this.areBlocked(url), trial])).includes(true);
  }

  renewBound(url: string, signal: AbortSignal): Promise<void> {
    return this.#api.renewBound(url, signal);
  }

  getAll(query: Cookies.GetAllDetailsType): Promise<Cookies.Cookie[]> {
    return this.#api.getAll({ ...query, storeId: this.#storeId });
  }

  /** All partitions are asked for at once, which keeps the cookies in the browser's order. */
  async asFirstParty(query: Cookies.GetAllDetailsType, url?: string): Promise<Cookies.Cookie[]> {
    return (await this.getAll({ ...query, partitionKey: {} })).filter((cookie) => {
      const key = cookie.partitionKey;
      return (
        !key || (key.topLevelSite === ownPartition(url ?? `https://${hostOf(cookie)}`) && !key.hasCrossSiteAncestor)
      );
    });
  }

  matching(url: string): Promise<Cookies.Cookie[]> {
    return this.asFirstParty({ url: this.#api.urlFor(url) }, url);
  }

  /** Those of every host on the site of `url`. A subdomain that is under a public suffix is another site. */
  async ofSite(url: string): Promise<Cookies.Cookie[]> {
    const site = siteHost(url);
    const cookies = await this.asFirstParty({ domain: site }, url);
    return cookies.filter((cookie) => siteHost(`https://${hostOf(cookie)}`) === site);
  }

  /** Those for the host of `url`, on any path. */
  async ofHost(url: string): Promise<Cookies.Cookie[]> {
    const domains = cookieDomains(new URL(url).hostname);
    return (await this.ofSite(url)).filter(({ domain }) => domains.includes(domain));
  }

  /**
   * Overwrites one of `ofSite(url)` with a cookie that has expired. `cookies.remove` goes by URL and name, and in
   * Firefox may then take another host's cookie instead.
   */
  expire(url: string, cookie: Cookies.Cookie): Promise<boolean> {
    const { name, path, domain, partitionKey } = cookie;
    return this.store(Object.assign(new URL(url), { hostname: hostOf(cookie) }).href, {
      name,
      // A cookie needs a name or a value.
      value: name ? '' : '-',
      path,
      domain: domain.startsWith('.') ? hostOf(cookie) : undefined,
      partitioned: Boolean(partitionKey),
      expirationDate: LONG_AGO,
      // These suit every name prefix, and play no part in which cookie is replaced.
      secure: true,
      httpOnly: true,
      sameSite: 'lax',
    });
  }

  /** False if the browser refuses the cookie. */
  async store(url: string, { partitioned, ...cookie }: NewCookie): Promise<boolean> {
    const partitionKey = partitioned ? { topLevelSite: ownPartition(url) } : undefined;
    try {
      await this.#api.set({ ...cookie, url: this.#api.urlFor(url), storeId: this.#storeId, partitionKey });
      return true;
    } catch {
      return false;
    }
  }
}
