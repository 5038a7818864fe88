/**
 * Notices that the user cleared cookies, for which Firefox has no event. Each host that state depends
 * on gets an HttpOnly marker cookie, on a random path that is never requested, so no site can see or
 * touch it. A marker that is gone means that the host's cookies were cleared, by the user or by the site.
 */
import * as v from 'valibot';
import { cookieHosts, isHostOrSubdomain, siteHost } from '../policy/sites.ts';
import { validItems } from './format.ts';
import type { Records } from './records.ts';

export interface MarkerJar {
  /**
   * The `markerKey` of each marker cookie. Undefined while the extension lacks host access and so cannot see cookies,
   * which does not mean that they are gone.
   */
  list(): Promise<Set<string> | undefined>;
  /** False if the browser refuses the cookie, or the user blocks it. */
  plant(host: string, path: string): Promise<boolean>;
  remove(host: string, path: string): Promise<void>;
}

/**
 * No site can touch this host's marker, so its loss means that the user cleared all cookies. It also covers the hosts
 * that have no marker of their own.
 */
const ANY_HOST = 'fedcm-mediator.invalid';
const DAY = 24 * 3600_000;
export const MARKER_LIFETIME = 399 * DAY;
const RENEW_AFTER = 100 * DAY;
/**
 * A full cookie store evicts cookies that have not been used for 30 days. Sites can fill the store, so this marker is
 * renewed daily to keep them from evicting it.
 */
const RENEW_ANY_HOST_AFTER = DAY;
export const EXCUSE_LIFETIME = 10_000;
/**
 * A site gets one excuse (see `excuse`) in this time. With more, it could keep one running at all times, and its state
 * would survive the user's own clearing.
 */
const EXCUSE_INTERVAL = 3600_000;
/**
 * The limit is per site. If there were an overall one, some sites could use it up, and the state of later ones would
 * not be cleared with their cookies.
 */
const MAX_MARKERS_PER_SITE = 8;

/** A site can set a cookie of the marker's name, but does not know the path. */
export const markerKey = ({ host, path }: { host: string; path: string }) => host + path;

export interface Clearing {
  covers(origin: string): boolean;
  /** All cookies went, which only the user can bring about. */
  byUser: boolean;
}

const hostsFor = (origins: string[]) =>
  new Set([ANY_HOST, ...origins.flatMap((origin) => cookieHosts(new URL(origin).hostname))]);

const MarkerSchema = v.object({
  host: v.string(),
  path: v.string(),
  plantedAt: v.number(),
  /** Set when the site itself asked for its cookies to be cleared. */
  excusedAt: v.optional(v.number()),
});
type Marker = v.InferOutput<typeof MarkerSchema>;

export class Markers {
  readonly #records: Records;
  readonly #jar: MarkerJar;
  readonly #now: () => number;

  constructor(records: Records, jar: MarkerJar, now: () => number) {
    this.#records = records;
    this.#jar = jar;
    this.#now = now;
  }

  #read = async () => validItems(MarkerSchema, (await this.#records.read('markers', ''))?.markers);
  #write = (markers: Marker[]) => this.#records.write('markers', [['', markers.length ? { markers } : undefined]]);

  async #plant(host: string, path = `/${crypto.randomUUID()}`): Promise<Marker[]> {
    return (await this.#jar.plant(host, path)) ? [{ host, path, plantedAt: this.#now() }] : [];
  }

  /**
   * Plants markers, so that clearing the cookies of any of `origins` will be noticed. `by` is who caused the state to
   * be stored. A site that does so by itself is held to `MAX_MARKERS_PER_SITE`, and its further hosts share the marker
   * of the registrable domain.
   */
  async cover(origins: string[], by: 'site' | 'user'): Promise<void> {
    const markers = await this.#read();
    const known = markers.length;
    for (const host of hostsFor(origins)) {
      if (markers.some((marker) => marker.host === host)) continue;
      const site = siteHost(`https://${host}`);
      const isFull = markers.filter((marker) => isHostOrSubdomain(marker.host, site)).length >= MAX_MARKERS_PER_SITE;
      if (!isFull || host === site || by === 'user') markers.push(...(await this.#plant(host)));
    }
    if (markers.length > known) await this.#write(markers);
  }

  /** Removes the markers that none of `origins` needs, since a marker shows that the user has been to its host. */
  async keepOnly(origins: string[]): Promise<void> {
    const [markers, needed] = [await this.#read(), hostsFor(origins)];
    const spare = markers.filter(({ host }) => !needed.has(host));
    // If cookies cannot be read now, they cannot be removed either. Keep the record, which alone has their paths.
    if (spare.length === 0 || !(await this.#jar.list())) return;
    await Promise.all(spare.map(({ host, path }) => this.#jar.remove(host, path)));
    await this.#write(markers.filter(({ host }) => needed.has(host)));
  }

  /**
   * A site's `Clear-Site-Data` deletes its markers, but is not the user clearing cookies. This "excuses" their loss:
   * for `EXCUSE_LIFETIME`, `check` plants them again and keeps the state. Resolves to whether it was granted.
   */
  async excuse(origin: string): Promise<boolean> {
    const markers = await this.#read();
    const affected = markers.filter(({ host }) => isHostOrSubdomain(host, siteHost(origin)));
    const now = this.#now();
    if (affected.length === 0 || affected.some(({ excusedAt = -Infinity }) => now - excusedAt < EXCUSE_INTERVAL)) {
      return false;
    }
    for (const marker of affected) marker.excusedAt = now;
    await this.#write(markers);
    return true;
  }

  /** Calls `wipe` if cookies were cleared since the last check, and only then forgets the lost markers. */
  async check(wipe: (clearing: Clearing) => Promise<unknown>): Promise<void> {
    const [markers, cookies] = await Promise.all([this.#read(), this.#jar.list()]);
    if (!cookies) return;
    const present = new Set(markers.filter((marker) => cookies.has(markerKey(marker))).map(({ host }) => host));
    const now = this.#now();
    const kept: Marker[] = [];
    const lost = new Set<string>();
    for (const marker of markers) {
      const { host, path, plantedAt, excusedAt = -Infinity } = marker;
      const age = now - plantedAt;
      const isExcused = plantedAt < excusedAt && now - excusedAt < EXCUSE_LIFETIME && present.has(ANY_HOST);
      const isDue = age > (host === ANY_HOST ? RENEW_ANY_HOST_AFTER : RENEW_AFTER);
      if (present.has(host) ? isDue : isExcused || age >= MARKER_LIFETIME) {
        const [planted] = await this.#plant(host, path);
        if (planted || present.has(host)) kept.push({ ...marker, ...planted });
      } else if (present.has(host)) kept.push(marker);
      else lost.add(host);
    }
    if (lost.size > 0) {
      const byUser = lost.has(ANY_HOST);
      const covers = (origin: string) => {
        const hosts = cookieHosts(new URL(origin).hostname);
        return hosts.some((host) => lost.has(host)) || (byUser && !hosts.some((host) => present.has(host)));
      };
      await wipe({ covers, byUser });
    }
    if (JSON.stringify(kept) !== JSON.stringify(markers)) await this.#write(kept);
  }
}
