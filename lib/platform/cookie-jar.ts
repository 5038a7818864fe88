import type { Cookies } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import type { NewCookie, StoredCookie } from '../policy/cookies.ts';
import { siteHost } from '../policy/sites.ts';
import { MARKER_LIFETIME, type MarkerJar } from '../state/markers.ts';
import { IS_FIREFOX } from './extension.ts';
import { hasAllSites } from './site-access.ts';

const MARKER_NAME = 'fedcm-mediator-marker';
const LONG_AGO = 1000;
const FIREFOX_STORES: Record<string, string> = { default: 'firefox-default', private: 'firefox-private' };

/** Each of Chromium's backgrounds uses its own store when given none. */
const storeIdOf = (profile: string) => (IS_FIREFOX ? (FIREFOX_STORES[profile] ?? profile) : undefined);

/** Firefox sends Secure cookies to http://localhost, but its API shows them only for https. */
const apiUrl = (url: string) => (IS_FIREFOX ? url.replace(/^http:/, 'https:') : url);

/** The partition that a provider's own pages use. */
const ownPartition = (url: string) => ({
  topLevelSite: `${new URL(url).protocol}//${siteHost(url)}`,
  hasCrossSiteAncestor: false,
});

/** The cookies of one profile, as a provider's own pages have them. */
export class CookieJar implements MarkerJar {
  readonly #storeId?: string;

  constructor(profile: string) {
    this.#storeId = storeIdOf(profile);
  }

  /** Under Firefox's first-party isolation, a cookie counts if it was set with its own site on top. */
  async #getAll(
    query: { url: string; partitionKey?: Cookies.PartitionKey } | { name: string },
  ): Promise<Cookies.Cookie[]> {
    const anyFirstParty = IS_FIREFOX ? { firstPartyDomain: null } : {};
    const cookies = await browser.cookies.getAll({ ...query, ...anyFirstParty, storeId: this.#storeId });
    return cookies.filter(({ firstPartyDomain, domain }) => {
      return !firstPartyDomain || firstPartyDomain === siteHost(`https://${domain.replace(/^\./, '')}`);
    });
  }

  async matching(url: string): Promise<StoredCookie[]> {
    const queries = [{ url: apiUrl(url) }, { url: apiUrl(url), partitionKey: ownPartition(url) }];
    return (await Promise.all(queries.map((query) => this.#getAll(query))))
      .flat()
      .filter(({ name }) => name !== MARKER_NAME);
  }

  /** False if the browser refuses the cookie. */
  async store(url: string, cookie: NewCookie): Promise<boolean> {
    const details = { ...cookie, url: apiUrl(url), storeId: this.#storeId };
    try {
      await browser.cookies.set(details).catch((error) => {
        if (!String(error).includes('firstPartyDomain')) throw error;
        return browser.cookies.set({ ...details, firstPartyDomain: siteHost(url) });
      });
      return true;
    } catch {
      return false;
    }
  }

  async list(): Promise<Set<string> | undefined> {
    // Asked before and after, so that neither losing nor regaining the permission can slip between.
    const [before, markers, after] = await Promise.all([
      hasAllSites(),
      this.#getAll({ name: MARKER_NAME }),
      hasAllSites(),
    ]);
    return before && after
      ? new Set(markers.filter(({ httpOnly }) => httpOnly).map(({ domain }) => domain))
      : undefined;
  }

  #storeMarker(host: string, path: string, expiresAt: number): Promise<boolean> {
    const cookie = { name: MARKER_NAME, value: '1', path, secure: true, httpOnly: true, sameSite: 'strict' } as const;
    return this.store(`https://${host}${path}`, { ...cookie, expirationDate: expiresAt / 1000 });
  }

  async plant(host: string, path: string): Promise<boolean> {
    // A browser may drop a cookie without a word, and a marker that never was must not look cleared.
    return (
      (await this.#storeMarker(host, path, Date.now() + MARKER_LIFETIME)) && (await this.list())?.has(host) === true
    );
  }

  async remove(host: string, path: string): Promise<void> {
    await this.#storeMarker(host, path, LONG_AGO);
  }
}
