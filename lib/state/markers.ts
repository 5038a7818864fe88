/** Notices that a host's cookies were cleared, by the loss of a cookie of ours (docs/security.md#marker-cookies). */
import { isHostOrSubdomain, siteHost } from '../shared/policy/sites.ts';
import { itemsOf, withUnknownParts } from './contents.ts';
import { isRecent } from './is-recent.ts';
import type { Records } from './records.ts';
import type { Marker } from './schema.ts';

export type MarkerCookie = Record<'host' | 'path' | 'value', string>;
export type Cause = 'sign-in' | 'script' | 'upkeep';

export interface MarkerJar {
  /** Undefined while the extension cannot see the cookies, which does not mean that they are gone. */
  list(): Promise<MarkerCookie[] | undefined>;
  /** Those of `hosts` that have cookies of their own. Undefined as for `list`. */
  withCookies(hosts: string[]): Promise<Set<string> | undefined>;
  /** Resolves to those that were set. The browser may refuse one, or the user block it. */
  plant(cookies: MarkerCookie[], expiresAt: number): Promise<MarkerCookie[]>;
  remove(cookies: MarkerCookie[]): Promise<void>;
  /** A browser writes cookies to disk up to this much later than our records. */
  savedAfter: number;
  /** Differs after each start of the browser. */
  browserRun(): Promise<string>;
  /** Resolves to `browserRun` if a crash could take back a new marker. Until it cannot, each loss calls `check`. */
  watchIfUnsaved(host: string, cause: Cause, check: () => Promise<void>): Promise<string | undefined>;
}

/** `isTotal` if no marker is left, and `isByScript` if one of the lost was `forScript` too. */
type Wipe = (hosts: Set<string>, how: { isTotal: boolean; isByScript: boolean }) => Promise<unknown>;

const DAY = 24 * 3600_000;
const LIFETIME = 90 * DAY;
const EARLIER_LIFETIME = 399 * DAY;
/** A full store evicts what has not been used for 30 days, and the browser may be closed for most of them. */
const RENEW_AFTER = DAY / 2;
/** A browser keeps 180 cookies for a site. Its further hosts share a marker, so that none is pushed out. */
const MAX_PER_SITE = 50;
/** And some 3,000 in all. The rest of a larger import gets its markers at each sign-in. */
const MAX_IMPORTED = 2500;

/** A site can set a cookie of the marker's name, but does not know the path. */
const placeOf = ({ host, sharedHost = host, path }: Pick<Marker, 'host' | 'sharedHost' | 'path'>) => sharedHost + path;

export function createMarkers(records: Records, jar: MarkerJar, now: () => number, onLoss: () => Promise<void>) {
  const read = async () => itemsOf('markers', (await records.read('markers', '')).value);
  const isDue = ({ plantedAt, expiresAt }: Marker) => !expiresAt || !isRecent(plantedAt, RENEW_AFTER, now());

  async function write(markers: Marker[]): Promise<void> {
    const stored = await records.read('markers', '');
    if (JSON.stringify(markers) !== JSON.stringify(itemsOf('markers', stored.value)))
      await records.write([withUnknownParts(stored, markers.length > 0 ? { markers } : undefined)]);
  }

  async function cookiesByPlace() {
    const cookies = await jar.list();
    return cookies && new Map(cookies.map((cookie) => [placeOf(cookie), cookie]));
  }

  /** Stores `markers`, but for those whose cookie is refused. */
  async function plant(cookies: MarkerCookie[], markers: Marker[]): Promise<void> {
    const times = { plantedAt: now(), expiresAt: now() + LIFETIME };
    const tried = new Set(cookies.map(placeOf));
    const planted = new Set((await jar.plant(cookies, times.expiresAt)).map(placeOf));
    const left = markers.filter((marker) => planted.has(placeOf(marker)) || !tried.has(placeOf(marker)));
    await write(left.map((marker) => (planted.has(placeOf(marker)) ? { ...marker, ...times } : marker)));
  }

  return {
    has: async (host: string) => (await read()).some((marker) => marker.host === host),

    /** Calls `wipe` if cookies were cleared, and only then forgets the lost markers. Resolves to whether any was lost. */
    async check(wipe: Wipe): Promise<boolean> {
      const [markers, cookies] = await Promise.all([read(), cookiesByPlace()]);
      if (!cookies) return false;
      const kept = markers.filter((marker) => cookies.has(placeOf(marker)));
      if (kept.length === markers.length && !kept.some(({ unsavedIn }) => unsavedIn)) return false;
      const run = await jar.browserRun();
      const cleared = markers.filter((marker) => {
        // The cookie expires by the same clock, even a wrong one.
        const { plantedAt, expiresAt = plantedAt + EARLIER_LIFETIME, unsavedIn = run } = marker;
        return !cookies.has(placeOf(marker)) && now() < expiresAt && unsavedIn === run;
      });
      const [isTotal, forScript] = [kept.length === 0, cleared.some((marker) => marker.forScript)];
      if (cleared.length > 0)
        await wipe(new Set(cleared.map(({ host }) => host)), { isTotal, isByScript: isTotal && forScript });
      for (const marker of kept) {
        if (marker.unsavedIn !== run || !isRecent(marker.plantedAt, jar.savedAfter, now()))
          marker.unsavedIn = undefined;
        if (forScript) marker.forScript = true;
      }
      await write(kept);
      return kept.length < markers.length;
    },

    /** Gives a marker to each of `hosts` that has none. */
    async add(hosts: string[], cause: Cause): Promise<void> {
      const [markers, cookies, forScript] = [await read(), [] as MarkerCookie[], cause === 'script' || undefined];
      for (const host of hosts) {
        const site = siteHost(`https://${host}`);
        const siblings = markers.filter((marker) => isHostOrSubdomain(marker.host, site));
        const [own, first] = [siblings.find((marker) => marker.host === host), siblings[0]];
        if (own) own.forScript ||= forScript;
        else if (first && siblings.length >= MAX_PER_SITE) markers.push({ sharedHost: first.host, ...first, host });
        else {
          const path = `/${crypto.randomUUID()}`;
          const unsavedIn = await jar.watchIfUnsaved(host, cause, onLoss);
          markers.push({ host, path, plantedAt: 0, unsavedIn, forScript });
          cookies.push({ host, path, value: '1' });
        }
      }
      await plant(cookies, markers);
    },

    /** Sets those of `hosts` again that are due. With another value, Chromium would take one for a new cookie. */
    async renew(hosts: string[]): Promise<void> {
      const markers = await read();
      const due = markers.filter((marker) => isDue(marker) && hosts.includes(marker.host));
      if (due.length === 0) return;
      const cookies = await cookiesByPlace();
      for (const marker of due) marker.forScript = undefined;
      await plant([...new Set(due.flatMap((marker) => cookies?.get(placeOf(marker)) ?? []))], markers);
    },

    /** Forgets the markers that are not `needed`. Resolves to their cookies, and to the hosts to renew or add. */
    async plan(needed: Set<string>): Promise<{ spare: MarkerCookie[]; due: string[] }> {
      const [markers, cookies] = await Promise.all([read(), cookiesByPlace()]);
      if (!cookies) return { spare: [], due: [] };
      const kept = markers.filter((marker) => needed.has(marker.host) || (marker.forScript && !isDue(marker)));
      const isDueAt = new Map(kept.map((marker) => [marker.host, isDue(marker)]));
      await write(kept);
      for (const marker of kept) cookies.delete(placeOf(marker));
      const spare = markers.flatMap((marker) => cookies.get(placeOf(marker)) ?? []);
      return { spare, due: [...needed].filter((host, index) => isDueAt.get(host) ?? index < MAX_IMPORTED) };
    },
  };
}
