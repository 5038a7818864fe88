/** Sets and lists the marker cookies, whose loss shows that the user has cleared a host (`state/markers.ts`). */
import type { Cookies } from 'webextension-polyfill';
import type { Clock } from '../../mediator/environment.ts';
import { ignore } from '../../shared/async/ignore.ts';
import { siteHost } from '../../shared/policy/sites.ts';
import type { MarkerCookie, MarkerJar } from '../../state/markers.ts';
import type { SiteAccess } from '../runtime/index.ts';
import { type CookieJar, cookieDomains } from './cookie-jar.ts';
import { type UnsavedParts, watchUnsaved } from './unsaved-markers.ts';

export const MARKER_NAME = 'fedcm-mediator-marker';
const LONG_AGO = 1000;
/** More at once would hold up the calls that need cookies meanwhile. */
const REMOVED_AT_ONCE = 50;

const urlOf = ({ host, path }: MarkerCookie) => `https://${host}${path}`;

/** Whether a cookie is neither a marker nor expired. */
export const isSitesOwn = ({ name, expirationDate = Infinity }: Cookies.Cookie, now: number) =>
  name !== MARKER_NAME && expirationDate * 1000 > now;

export interface MarkerParts extends UnsavedParts {
  siteAccess: SiteAccess;
  clock: Clock;
}

export function createMarkerJar(jar: CookieJar, parts: MarkerParts): MarkerJar {
  const { cookieApi, siteAccess, clock } = parts;

  /**
   * Without the host permission the list is empty, which would look as if the user had cleared all cookies. So that is
   * checked before and after. Firefox refuses to list the cookies of private windows, unless the user lets us run there.
   */
  async function ifVisible(list: () => Promise<Cookies.Cookie[]>): Promise<Cookies.Cookie[] | undefined> {
    const { hasAllSites } = siteAccess;
    const [before, cookies, after] = await Promise.all([hasAllSites(), list().catch(ignore), hasAllSites()]);
    return before && after ? cookies : undefined;
  }

  function store(cookie: MarkerCookie, expiresAt: number): Promise<boolean> {
    const { path, value } = cookie;
    const flags = { secure: true, httpOnly: true, partitioned: false, sameSite: 'strict' } as const;
    return jar.store(urlOf(cookie), { name: MARKER_NAME, value, path, ...flags, expirationDate: expiresAt / 1000 });
  }

  /** A browser may drop a cookie and report no error. A marker that was never stored would later look cleared. */
  async function isPlanted(cookie: MarkerCookie, expiresAt: number): Promise<boolean> {
    if (!(await store(cookie, expiresAt))) return false;
    await cookieApi.countAsUsed(urlOf(cookie));
    return (await jar.getAll({ url: urlOf(cookie), name: MARKER_NAME })).some(({ path }) => path === cookie.path);
  }

  return {
    async list() {
      const cookies = await ifVisible(() => jar.getAll({ name: MARKER_NAME }));
      return cookies?.map(({ domain, path, value }) => ({ host: domain, path, value }));
    },
    async plant(cookies, expiresAt) {
      const plant = async (cookie: MarkerCookie) =>
        !(await cookieApi.areBlocked(urlOf(cookie))) &&
        // In a full store, Chromium may evict a cookie as it is set. That makes room for the second try.
        ((await isPlanted(cookie, expiresAt)) || isPlanted(cookie, expiresAt));
      const results = await Promise.all(cookies.map(plant));
      return cookies.filter((_, index) => results[index]);
    },
    async remove(cookies) {
      for (let index = 0; index < cookies.length; index += REMOVED_AT_ONCE)
        await Promise.all(cookies.slice(index, index + REMOVED_AT_ONCE).map((cookie) => store(cookie, LONG_AGO)));
    },
    async withCookies(hosts) {
      const sites = new Set(hosts.map((host) => siteHost(`https://${host}`)));
      const [domain] = sites.size === 1 ? sites : [];
      const cookies = await ifVisible(() => jar.asFirstParty({ domain }));
      const domains = new Set(
        cookies?.filter((cookie) => isSitesOwn(cookie, clock.now())).map((cookie) => cookie.domain),
      );
      return cookies && new Set(hosts.filter((host) => cookieDomains(host).some((each) => domains.has(each))));
    },
    ...watchUnsaved(MARKER_NAME, parts),
  };
}

/** For a profile whose cookie store this browser does not have. Its state is kept as it is. */
export const NO_MARKERS: MarkerJar = {
  list: async () => undefined,
  plant: async () => [],
  remove: async () => {},
  withCookies: async () => undefined,
  savedAfter: 0,
  browserRun: async () => '',
  watchIfUnsaved: async () => undefined,
};
