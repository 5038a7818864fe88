import type { Cookies } from 'webextension-polyfill';
import type { NewCookie } from '../../policy/set-cookie.ts';
import { siteHost } from '../../policy/sites.ts';
import type { CookieApi } from './cookie-api.ts';

/** The partition that a provider's own pages use. */
const ownPartition = (url: string) => `${new URL(url).protocol}//${siteHost(url)}`;

/** The cookies of one profile, as a site's own pages have them. */
export class CookieJar {
  readonly engine: CookieApi['engine'];
  readonly #api: CookieApi;
  readonly #storeId?: string;

  constructor(api: CookieApi, profile: string) {
    this.engine = api.engine;
    this.#api = api;
    this.#storeId = api.storeIdOf(profile);
  }

  areBlocked(url: string): Promise<boolean> {
    return this.#api.areBlocked(url);
  }

  getAll(query: Cookies.GetAllDetailsType): Promise<Cookies.Cookie[]> {
    return this.#api.getAll({ ...query, storeId: this.#storeId });
  }

  /** All partitions are asked for at once, which keeps the cookies in the browser's order. */
  async matching(url: string): Promise<Cookies.Cookie[]> {
    const cookies = await this.getAll({ url: this.#api.urlFor(url), partitionKey: {} });
    return cookies.filter(
      ({ partitionKey: key }) => !key || (key.topLevelSite === ownPartition(url) && !key.hasCrossSiteAncestor),
    );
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
