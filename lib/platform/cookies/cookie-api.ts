/** `browser.cookies`, with the differences between the browsers evened out. */
import type { Cookies } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { siteHost } from '../../shared/policy/sites.ts';
import { fromByteString, toByteString } from '../../shared/protocol/byte-strings.ts';
import { IS_FIREFOX, listen } from '../runtime/index.ts';
import { isBlockedByException } from './firefox-exceptions.ts';

export interface CookieApi {
  engine: 'chromium' | 'firefox';
  storeIdOf(profile: string): string | undefined;
  /** The URL under which the API has the cookies of `url`. */
  urlFor(url: string): string;
  getAll(query: Cookies.GetAllDetailsType): Promise<Cookies.Cookie[]>;
  set(details: Cookies.SetDetailsType & { name: string }): Promise<unknown>;
  /**
   * Whether the user blocks the cookies of `url` as a first party, which the cookies API pays no heed to. False in a
   * browser that has no API to ask. If it has one and that fails, so does this, and no cookie is sent.
   */
  areBlocked(url: string): Promise<boolean>;
  /** For a block that `areBlocked` cannot see. Ask only just before a request to `url`. */
  areBlockedOnTrial(url: string, storeId: string | undefined): Promise<boolean>;
  /** A full store evicts the cookies that were not used lately. This uses those of `url`, and sends nothing. */
  countAsUsed(url: string): Promise<void>;
  /** Lets the browser renew the cookies of `url` that a device-bound session lacks. Nothing is sent to `url` itself. */
  renewBound(url: string, signal: AbortSignal): Promise<void>;
  /** By then a new cookie is on disk, in milliseconds. */
  savedAfter: number;
  /** False if a cookie of `url` is known to end with the browser's session. */
  mayBeSaved(url: string): Promise<boolean>;
  /** Returns the function that stops listening. */
  onRemoved(name: string, listener: () => void): () => void;
}

const onRemoved = (name: string, listener: () => void) =>
  listen(browser.cookies.onChanged, ({ removed, cookie }) => removed && cookie.name === name && listener());

const settingFor = async (url: string) =>
  (await globalThis.chrome.contentSettings?.cookies?.get({ primaryUrl: url, secondaryUrl: url }))?.setting;

const chromium: CookieApi = {
  engine: 'chromium',
  // The normal and the incognito background each get their own store when they name none.
  storeIdOf: () => undefined,
  urlFor: (url) => url,
  getAll: (query) => browser.cookies.getAll(query),
  set: (details) => browser.cookies.set(details),
  areBlocked: async (url) => (await settingFor(url)) === 'block',
  areBlockedOnTrial: async () => false,
  // Only a request counts, and no call of the API. Chromium refuses port 1 after it has picked the cookies.
  async countAsUsed(url) {
    const init = { credentials: 'include', cache: 'no-store', signal: AbortSignal.timeout(2000) } as const;
    await fetch(Object.assign(new URL(url), { port: '1' }), init).catch(ignore);
  },
  // Chromium renews them for a request with credentials, before it looks in the cache, where this request ends.
  async renewBound(url, signal) {
    const init = { credentials: 'include', cache: 'only-if-cached', mode: 'same-origin', redirect: 'manual' } as const;
    await fetch(url, { ...init, signal }).catch(ignore);
  },
  // It saves every 30 s.
  savedAfter: 35_000,
  mayBeSaved: async (url) => !browser.extension.inIncognitoContext && (await settingFor(url)) !== 'session_only',
  onRemoved,
};

/**
 * Under first-party isolation Firefox keeps cookies apart by top-level site, and refuses a call that names none. The
 * cookies from before the setting was switched stay in the store, but no page gets them, so we must not either. That
 * includes the marker cookies: a switch drops the connections that went with the old sessions, as clearing them would.
 */
function byIsolation<Result>(plain: () => Promise<Result>, isolated: () => Promise<Result>): Promise<Result> {
  return plain().catch((error) => (String(error).includes('firstPartyDomain') ? isolated() : Promise.reject(error)));
}

/** Whether it was set while its own site was the top-level one. */
const isOfOwnSite = ({ firstPartyDomain, domain }: Cookies.Cookie) =>
  firstPartyDomain === siteHost(`https://${domain.replace(/^\./, '')}`);

const firefox: CookieApi = {
  engine: 'firefox',
  storeIdOf(profile) {
    if (profile === 'private') return 'firefox-private';
    return profile === 'default' ? 'firefox-default' : profile;
  },
  // Firefox sends Secure cookies to http://localhost, but its API lists them only for an https URL.
  urlFor: (url) => url.replace(/^http:/, 'https:'),
  async getAll(query) {
    const cookies = await byIsolation(
      () => browser.cookies.getAll(query),
      async () => (await browser.cookies.getAll({ ...query, firstPartyDomain: null })).filter(isOfOwnSite),
    );
    return cookies.map((cookie) => ({ ...cookie, name: fromByteString(cookie.name) }));
  },
  set(cookie) {
    const details = { ...cookie, name: toByteString(cookie.name) };
    return byIsolation(
      () => browser.cookies.set(details),
      () => browser.cookies.set({ ...details, partitionKey: undefined, firstPartyDomain: siteHost(details.url) }),
    );
  },
  async areBlocked() {
    const config = await browser.privacy?.websites?.cookieConfig?.get({});
    return (config?.value as { behavior: string } | undefined)?.behavior === 'reject_all';
  },
  // The trial would leave a trace of a private window's provider in the default store.
  areBlockedOnTrial: async (url, storeId) => storeId !== 'firefox-private' && isBlockedByException(url),
  // Setting it counts.
  countAsUsed: async () => {},
  // It has no such sessions.
  renewBound: async () => {},
  // It saves every 500 ms.
  savedAfter: 2000,
  mayBeSaved: async () => true,
  onRemoved,
};

export const cookieApi = IS_FIREFOX ? firefox : chromium;
