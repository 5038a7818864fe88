import { MARKER_LIFETIME, type MarkerJar, markerKey } from '../../state/markers.ts';
import { hasAllSites } from '../runtime/index.ts';
import { areCookiesBlocked, type CookieJar } from './cookie-jar.ts';

const NAME = 'fedcm-mediator-marker';
const LONG_AGO = 1000;

export function createMarkerJar(jar: CookieJar): MarkerJar {
  function store(host: string, path: string, expiresAt: number): Promise<boolean> {
    const flags = { secure: true, httpOnly: true, partitioned: false, sameSite: 'strict' } as const;
    return jar.store(`https://${host}${path}`, {
      name: NAME,
      value: '1',
      path,
      ...flags,
      expirationDate: expiresAt / 1000,
    });
  }

  return {
    async list() {
      // Asked before and after, so that neither losing nor regaining the permission can slip between.
      const [before, markers, after] = await Promise.all([hasAllSites(), jar.getAll({ name: NAME }), hasAllSites()]);
      return before && after
        ? new Set(markers.map(({ domain, path }) => markerKey({ host: domain, path })))
        : undefined;
    },
    async plant(host, path) {
      const url = `https://${host}${path}`;
      if ((await areCookiesBlocked(url)) || !(await store(host, path, Date.now() + MARKER_LIFETIME))) return false;
      // A browser may drop a cookie without a word, and a marker that never was must not look cleared.
      return (await jar.getAll({ url, name: NAME })).some((cookie) => cookie.path === path);
    },
    remove: async (host, path) => void (await store(host, path, LONG_AGO)),
  };
}
