import type { Cookies } from 'webextension-polyfill';
import type { NewCookie } from '../../policy/set-cookie.ts';
import { siteHost } from '../../policy/sites.ts';
import { cookieApi } from './by-browser.ts';

/** The partition that a provider's own pages use. */
const ownPartition = (url: string) => `${new URL(url).protocol}//${siteHost(url)}`;

export const areCookiesBlocked = (url: string) => cookieApi.areBlocked(url);

/** The cookies of one profile, as a site's own pages have them. */
export class CookieJar {
  readonly #storeId?: string;

  constructor(profile: string) {
    this.#storeId = cookieApi.storeIdOf(profile);
  }

  getAll(query: Cookies.GetAllDetailsType): Promise<Cookies.Cookie[]> {
    return cookieApi.getAll({ ...query, storeId: this.#storeId });
  }

  /** All partitions are asked for at once, which keeps the cookies in the browser's order. */
  async matching(url: string): Promise<Cookies.Cookie[]> {
    const cookies = await this.getAll({ url: cookieApi.urlFor(url), partitionKey: {} });
    return cookies.filter(
      ({ partitionKey: key }) => !key || (key.topLevelSite === ownPartition(url) && !key.hasCrossSiteAncestor),
    );
  }

  /** False if the browser refuses the cookie. */
  async store(url: string, { partitioned, ...cookie }: NewCookie): Promise<boolean> {
    const partitionKey = partitioned ? { topLevelSite: ownPartition(url) } : undefined;
    try {
      await cookieApi.set({ ...cookie, url: cookieApi.urlFor(url), storeId: this.#storeId, partitionKey });
      return true;
    } catch {
      return false;
    }
  }
}
