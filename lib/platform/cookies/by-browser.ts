import type { Cookies } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { siteHost } from '../../policy/sites.ts';
import { fromByteString, toByteString } from '../../protocol/byte-strings.ts';
import { IS_ALWAYS_PRIVATE, IS_FIREFOX } from '../runtime/index.ts';

interface CookieApi {
  engine: 'chromium' | 'firefox';
  storeIdOf(profile: string): string | undefined;
  /** The URL under which the API has the cookies of `url`. */
  urlFor(url: string): string;
  getAll(query: Cookies.GetAllDetailsType): Promise<Cookies.Cookie[]>;
  set(details: Cookies.SetDetailsType & { name: string }): Promise<unknown>;
  /** Whether the user blocks the cookies of `url` as a first party, which the cookies API pays no heed to. */
  areBlocked(url: string): Promise<boolean>;
}

interface ContentSetting {
  get(details: { primaryUrl: string; secondaryUrl: string }): Promise<{ setting: string }>;
}

const chromium: CookieApi = {
  engine: 'chromium',
  // Each background uses its own store when given none.
  storeIdOf: () => undefined,
  urlFor: (url) => url,
  getAll: (query) => browser.cookies.getAll(query),
  set: (details) => browser.cookies.set(details),
  async areBlocked(url) {
    const { cookies }: { cookies: ContentSetting } = Reflect.get(globalThis, 'chrome').contentSettings;
    return (await cookies.get({ primaryUrl: url, secondaryUrl: url })).setting === 'block';
  },
};

const firefox: CookieApi = {
  engine: 'firefox',
  storeIdOf(profile) {
    if (profile === 'private' || IS_ALWAYS_PRIVATE) return 'firefox-private';
    return profile === 'default' ? 'firefox-default' : profile;
  },
  // It sends Secure cookies to http://localhost, but shows them only for https.
  urlFor: (url) => url.replace(/^http:/, 'https:'),
  // Under first-party isolation, a cookie counts if it was set with its own site on top.
  async getAll(query) {
    const cookies = await browser.cookies.getAll({ ...query, firstPartyDomain: null });
    return cookies
      .filter(({ firstPartyDomain: top, domain }) => !top || top === siteHost(`https://${domain.replace(/^\./, '')}`))
      .map((cookie) => ({ ...cookie, name: fromByteString(cookie.name) }));
  },
  set(cookie) {
    const details = { ...cookie, name: toByteString(cookie.name) };
    return browser.cookies.set(details).catch((error) => {
      if (!String(error).includes('firstPartyDomain')) throw error;
      return browser.cookies.set({ ...details, partitionKey: undefined, firstPartyDomain: siteHost(details.url) });
    });
  },
  // It shows only the general setting, and none of its exceptions.
  async areBlocked() {
    const { value } = await browser.privacy.websites.cookieConfig.get({});
    return (value as { behavior: string }).behavior === 'reject_all';
  },
};

export const cookieApi = IS_FIREFOX ? firefox : chromium;
