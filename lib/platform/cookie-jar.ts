import type { Cookies } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import type { NewCookie } from '../policy/set-cookie.ts';
import { siteHost } from '../policy/sites.ts';
import { fromByteString, toByteString } from '../protocol/byte-strings.ts';
import { IS_ALWAYS_PRIVATE, IS_FIREFOX } from './extension.ts';

/** Each of Chromium's backgrounds uses its own store when given none. */
function storeIdOf(profile: string): string | undefined {
  if (!IS_FIREFOX) return undefined;
  if (profile === 'private' || IS_ALWAYS_PRIVATE) return 'firefox-private';
  return profile === 'default' ? 'firefox-default' : profile;
}

/** Firefox sends Secure cookies to http://localhost, but its API shows them only for https. */
const apiUrl = (url: string) => (IS_FIREFOX ? url.replace(/^http:/, 'https:') : url);

/** The partition that a provider's own pages use. */
const ownPartition = (url: string) => `${new URL(url).protocol}//${siteHost(url)}`;

interface ContentSetting {
  get(details: { primaryUrl: string; secondaryUrl: string }): Promise<{ setting: string }>;
}

/**
 * Whether the user blocks the cookies of `url` as a first party, which the cookies API pays no heed to.
 * Firefox shows only the general setting, and none of its exceptions.
 */
export async function areCookiesBlocked(url: string): Promise<boolean> {
  if (IS_FIREFOX) {
    const { value } = await browser.privacy.websites.cookieConfig.get({});
    return (value as { behavior: string }).behavior === 'reject_all';
  }
  const { cookies }: { cookies: ContentSetting } = Reflect.get(globalThis, 'chrome').contentSettings;
  return (await cookies.get({ primaryUrl: url, secondaryUrl: url })).setting === 'block';
}

/** The cookies of one profile, as a site's own pages have them. */
export class CookieJar {
  readonly #storeId?: string;

  constructor(profile: string) {
    this.#storeId = storeIdOf(profile);
  }

  /** Under Firefox's first-party isolation, a cookie counts if it was set with its own site on top. */
  async getAll(query: Cookies.GetAllDetailsType): Promise<Cookies.Cookie[]> {
    const anyFirstParty = IS_FIREFOX ? { firstPartyDomain: null } : {};
    const cookies = await browser.cookies.getAll({ ...query, ...anyFirstParty, storeId: this.#storeId });
    const own = cookies.filter(({ firstPartyDomain, domain }) => {
      return !firstPartyDomain || firstPartyDomain === siteHost(`https://${domain.replace(/^\./, '')}`);
    });
    return IS_FIREFOX ? own.map((cookie) => ({ ...cookie, name: fromByteString(cookie.name) })) : own;
  }

  /** All partitions are asked for at once, which keeps the cookies in the browser's order. */
  async matching(url: string): Promise<Cookies.Cookie[]> {
    const cookies = await this.getAll({ url: apiUrl(url), partitionKey: {} });
    return cookies.filter(
      ({ partitionKey: key }) => !key || (key.topLevelSite === ownPartition(url) && !key.hasCrossSiteAncestor),
    );
  }

  /** False if the browser refuses the cookie. */
  async store(url: string, { partitioned, ...cookie }: NewCookie): Promise<boolean> {
    const name = IS_FIREFOX ? toByteString(cookie.name) : cookie.name;
    const details = { ...cookie, name, url: apiUrl(url), storeId: this.#storeId };
    const partitionKey = partitioned ? { topLevelSite: ownPartition(url) } : undefined;
    try {
      await browser.cookies.set({ ...details, partitionKey }).catch((error) => {
        if (!String(error).includes('firstPartyDomain')) throw error;
        return browser.cookies.set({ ...details, firstPartyDomain: siteHost(url) });
      });
      return true;
    } catch {
      return false;
    }
  }
}
