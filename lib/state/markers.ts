/**
 * Notices that the user cleared cookies, for which Firefox has no event. Each host that state depends
 * on gets an HttpOnly marker cookie, on a random path that is never requested, so no site can see or
 * touch it. A marker that is gone means that the host's cookies were cleared, by the user or by the site.
 *
 * It can also mean a crash, since Chromium writes cookies to disk up to 30 s later than our records. So each planting
 * has a serial number, and ends by making that the value of the marker on `ANY_HOST`. Cookies reach the disk in order.
 * If that marker has a lower number than another's record, the cookie store has gone back to before that planting.
 */
import * as v from 'valibot';
import { isHostOrSubdomain, siteHost } from '../policy/sites.ts';
import { validItems } from './format.ts';
import { isRecent } from './is-recent.ts';
import { ANY_HOST, hostsFor, markerHosts } from './marker-hosts.ts';
import type { Records } from './records.ts';

export interface MarkerCookie {
  host: string;
  path: string;
  serial: number;
}

export interface MarkerJar {
  /** Undefined while the extension cannot see the cookies, which does not mean that they are gone. */
  list(): Promise<MarkerCookie[] | undefined>;
  /** False if the browser refuses the cookie, or the user blocks it. */
  plant(cookie: MarkerCookie): Promise<boolean>;
  remove(host: string, path: string): Promise<void>;
}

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

export interface Clearing {
  covers(origin: string): boolean;
  /** All cookies went, which only the user can bring about. */
  byUser: boolean;
}

const MarkerSchema = v.object({
  host: v.string(),
  path: v.string(),
  plantedAt: v.number(),
  /** Absent if the marker on `ANY_HOST` could not be given it. */
  serial: v.optional(v.number()),
  /** When the site itself last asked for its cookies to be cleared. */
  excusedAt: v.optional(v.number()),
  /** It has not been planted again since `excusedAt`. */
  hasExcuse: v.optional(v.boolean()),
});
type Marker = v.InferOutput<typeof MarkerSchema>;

/** The value of a marker cookie whose record is of format 1 or 2. */
const FIRST_SERIAL = 1;

const isForAnyHost = ({ host }: Marker) => host === ANY_HOST;

/** Finds a marker's cookie. A site can set a cookie of the marker's name, but does not know the path. */
function finderIn(cookies: MarkerCookie[]): (marker?: Marker) => MarkerCookie | undefined {
  const byPlace = new Map(cookies.map((cookie) => [cookie.host + cookie.path, cookie]));
  return (marker) => marker && byPlace.get(marker.host + marker.path);
}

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
  #write = (markers: Marker[]) =>
    this.#records.write([{ kind: 'markers', name: '', value: markers.length > 0 ? { markers } : undefined }]);

  /**
   * Sets the cookies of `due`, which are among `markers`, and notes that in them. Resolves to those that were set.
   * The marker on `ANY_HOST` is not brought back unless it is due, since that would hide the user's clearing.
   */
  async #plant(due: Marker[], markers: Marker[], isAnyHostPresent: boolean): Promise<Set<Marker>> {
    const serial = markers.reduce((last, marker) => Math.max(last, marker.serial ?? 0), FIRST_SERIAL) + 1;
    const planted = new Set<Marker>();
    const plant = async (marker: Marker) => {
      if (await this.#jar.plant({ host: marker.host, path: marker.path, serial })) planted.add(marker);
    };
    for (const marker of due) if (!isForAnyHost(marker)) await plant(marker);
    const anyHost = markers.find(isForAnyHost);
    if (anyHost && (due.includes(anyHost) || (isAnyHostPresent && planted.size > 0))) await plant(anyHost);
    for (const marker of planted) {
      marker.plantedAt = this.#now();
      marker.serial = anyHost && planted.has(anyHost) ? serial : undefined;
      marker.hasExcuse = undefined;
    }
    return planted;
  }

  /**
   * Plants markers, so that clearing the cookies of any of `origins` will be noticed. `by` is who caused the state to
   * be stored. A site that does so by itself is held to `MAX_MARKERS_PER_SITE`, and its further hosts share the marker
   * of the registrable domain.
   */
  async cover(origins: string[], by: 'site' | 'user'): Promise<void> {
    const known = await this.#read();
    const markers = [...known];
    for (const host of hostsFor(origins)) {
      if (known.some((marker) => marker.host === host)) continue;
      const site = siteHost(`https://${host}`);
      const isFull = markers.filter((marker) => isHostOrSubdomain(marker.host, site)).length >= MAX_MARKERS_PER_SITE;
      if (!isFull || host === site || by === 'user')
        markers.push({ host, path: `/${crypto.randomUUID()}`, plantedAt: 0 });
    }
    const added = markers.slice(known.length);
    if (added.length === 0) return;
    const cookieOf = finderIn((await this.#jar.list()) ?? []);
    const planted = await this.#plant(added, markers, cookieOf(known.find(isForAnyHost)) !== undefined);
    if (planted.size > 0) await this.#write([...known, ...added.filter((marker) => planted.has(marker))]);
  }

  /** Those of `origins` for which `cover` has nothing to plant. */
  async coveredAmong(origins: string[]): Promise<string[]> {
    const hosts = new Set((await this.#read()).map(({ host }) => host));
    return origins.filter((origin) => markerHosts(origin).every((host) => hosts.has(host)));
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

  /** It goes by the cookies and not by the record, which may have been damaged. */
  async removeAll(): Promise<void> {
    const cookies = await this.#jar.list();
    if (!cookies) return;
    // The record goes first. If the background ended in between, the record alone would read as a clearing.
    await this.#write([]);
    await Promise.all(cookies.map(({ host, path }) => this.#jar.remove(host, path)));
  }

  /**
   * A site's `Clear-Site-Data` deletes its markers, but is not the user clearing cookies. This "excuses" their loss:
   * for `EXCUSE_LIFETIME`, `check` plants them again and keeps the state. Resolves to whether it was granted.
   */
  async excuse(origin: string): Promise<boolean> {
    const markers = await this.#read();
    const [site, now] = [siteHost(origin), this.#now()];
    const affected = markers.filter(({ host }) => isHostOrSubdomain(host, site));
    const hadOne = affected.some(({ excusedAt = -Infinity }) => isRecent(excusedAt, EXCUSE_INTERVAL, now));
    if (affected.length === 0 || hadOne) return false;
    for (const marker of affected) Object.assign(marker, { excusedAt: now, hasExcuse: true });
    await this.#write(markers);
    return true;
  }

  /** Calls `wipe` if cookies were cleared since the last check, and only then forgets the lost markers. */
  async check(wipe: (clearing: Clearing) => Promise<unknown>): Promise<void> {
    const [markers, cookies] = await Promise.all([this.#read(), this.#jar.list()]);
    if (!cookies) return;
    const cookieOf = finderIn(cookies);
    const present = new Set(markers.filter(cookieOf).map(({ host }) => host));
    const lastSaved = cookieOf(markers.find(isForAnyHost))?.serial ?? Infinity;
    const now = this.#now();

    function isDue({ host, plantedAt, serial = 0, excusedAt = -Infinity, hasExcuse }: Marker): boolean {
      if (serial > lastSaved) return true;
      // The cookie's expiry was set by the same clock as `plantedAt`, so this holds even if that clock was wrong.
      const age = now - plantedAt;
      if (present.has(host)) return age > (host === ANY_HOST ? RENEW_ANY_HOST_AFTER : RENEW_AFTER);
      const isExcused = hasExcuse && isRecent(excusedAt, EXCUSE_LIFETIME, now) && present.has(ANY_HOST);
      return isExcused || age >= MARKER_LIFETIME;
    }

    const due = new Set(markers.filter(isDue));
    const lost = new Set(markers.filter((marker) => !due.has(marker) && !cookieOf(marker)).map(({ host }) => host));
    const planted = await this.#plant([...due], markers, present.has(ANY_HOST));
    if (lost.size > 0) {
      const byUser = lost.has(ANY_HOST);
      const covers = (origin: string) => {
        const hosts = markerHosts(origin);
        return hosts.some((host) => lost.has(host)) || (byUser && !hosts.some((host) => present.has(host)));
      };
      await wipe({ covers, byUser });
    }
    const kept = markers.filter((marker) => planted.has(marker) || cookieOf(marker));
    if (planted.size > 0 || kept.length < markers.length) await this.#write(kept);
  }
}
