/** Sets and lists the marker cookies, whose loss shows that the user has cleared a site (`state/markers.ts`). */
import { ignore } from '../../async/ignore.ts';
import { MARKER_LIFETIME, type MarkerJar } from '../../state/markers.ts';
import type { SiteAccess } from '../runtime/index.ts';
import type { CookieJar } from './cookie-jar.ts';

export const MARKER_NAME = 'fedcm-mediator-marker';
const LONG_AGO = 1000;

export function createMarkerJar(jar: CookieJar, { hasAllSites }: SiteAccess, now: () => number): MarkerJar {
  function store(host: string, path: string, value: string, expiresAt: number): Promise<boolean> {
    const flags = { secure: true, httpOnly: true, partitioned: false, sameSite: 'strict' } as const;
    return jar.store(`https://${host}${path}`, {
      name: MARKER_NAME,
      value,
      path,
      ...flags,
      expirationDate: expiresAt / 1000,
    });
  }

  return {
    async list() {
      // Without the host permission the list is empty, which would look as if the user had cleared all cookies.
      // The permission is checked before and after the listing, since it may come or go meanwhile.
      // Firefox refuses to list the cookies of private windows, unless the user lets us run there.
      const listing = () => jar.getAll({ name: MARKER_NAME }).catch(ignore);
      const [before, markers, after] = await Promise.all([hasAllSites(), listing(), hasAllSites()]);
      if (!before || !after) return undefined;
      return markers?.map(({ domain, path, value }) => ({ host: domain, path, serial: Number(value) }));
    },
    async plant({ host, path, serial }) {
      const [url, value] = [`https://${host}${path}`, String(serial)];
      if ((await jar.areBlocked(url)) || !(await store(host, path, value, now() + MARKER_LIFETIME))) return false;
      // A browser may drop a cookie and report no error. A marker that was never stored would later look cleared.
      return (await jar.getAll({ url, name: MARKER_NAME })).some(
        (cookie) => cookie.path === path && cookie.value === value,
      );
    },
    remove: async (host, path) => void (await store(host, path, '', LONG_AGO)),
  };
}
