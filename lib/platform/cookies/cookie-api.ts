/** `browser.cookies`, with the differences between the browsers evened out. */
import type { Cookies } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { siteHost } from '../../policy/sites.ts';
import { fromByteString, toByteString } from '../../protocol/byte-strings.ts';
import { type BackgroundKind, IS_FIREFOX } from '../runtime/index.ts';

export interface CookieApi {
  engine: 'chromium' | 'firefox';
  storeIdOf(profile: string): string | undefined;
  /** The URL under which the API has the cookies of `url`. */
  urlFor(url: string): string;
  getAll(query: Cookies.GetAllDetailsType): Promise<Cookies.Cookie[]>;
  set(details: Cookies.SetDetailsType & { name: string }): Promise<unknown>;
  /** Whether the user blocks the cookies of `url` as a first party, which the cookies API pays no heed to. */
  areBlocked(url: string): Promise<boolean>;
}

const chromium: CookieApi = {
  engine: 'chromium',
  // The normal and the incognito background each get their own store when they name none.
  storeIdOf: () => undefined,
  urlFor: (url) => url,
  getAll: (query) => browser.cookies.getAll(query),
  set: (details) => browser.cookies.set(details),
  async areBlocked(url) {
    const { cookies } = globalThis.chrome.contentSettings;
    return (await cookies.get({ primaryUrl: url, secondaryUrl: url })).setting === 'block';
  },
};

const firefox = (kind: BackgroundKind): CookieApi => ({
  engine: 'firefox',
  storeIdOf(profile) {
    if (profile === 'private' || kind === 'always-private') return 'firefox-private';
    return profile === 'default' ? 'firefox-default' : profile;
  },
  // Firefox sends Secure cookies to http://localhost, but its API lists them only for an https URL.
  urlFor: (url) => url.replace(/^http:/, 'https:'),
  // Under first-party isolation, Firefox keeps cookies apart by top-level site. We take those that were set while
  // the cookie's own site was the top-level one.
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
  // Firefox shows extensions only the general setting, and none of the user's exceptions for sites.
  async areBlocked() {
    const { value } = await browser.privacy.websites.cookieConfig.get({});
    return (value as { behavior: string }).behavior === 'reject_all';
  },
});

export const createCookieApi = (kind: BackgroundKind) => (IS_FIREFOX ? firefox(kind) : chromium);
