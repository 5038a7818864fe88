/**
 * Notices that the user cleared cookies, for which Firefox has no event. Each host that state depends
 * on gets an HttpOnly marker cookie, on a random path that is never requested, so no site can see or
 * touch it. A marker that is gone means that the host's cookies were cleared.
 */
import * as v from 'valibot';
import { cookieHosts, isHostOrSubdomain, siteHost } from '../policy/sites.ts';
import { validItems } from './format.ts';
import type { Records } from './records.ts';

export interface MarkerJar {
  /** The hosts that have a marker. Undefined while cookies are out of sight, which is no clearing. */
  list(): Promise<Set<string> | undefined>;
  /** False if the browser refuses the cookie. */
  plant(host: string, path: string): Promise<boolean>;
  remove(host: string, path: string): Promise<void>;
}

/** Its marker stands for every host that has none of its own. */
const ANY_HOST = 'fedcm-mediator.invalid';
const DAY = 24 * 3600_000;
export const MARKER_LIFETIME = 399 * DAY;
const RENEW_AFTER = 100 * DAY;
export const EXCUSE_LIFETIME = 10_000;
/** Browsers keep about 3,000 cookies; markers must never crowd out real ones. */
const MAX_MARKERS = 400;
const MAX_MARKERS_PER_SITE = 8;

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

  /** Makes sure that clearing the cookies of any of `origins` will be noticed. */
  async cover(origins: string[]): Promise<void> {
    const markers = await this.#read();
    const known = markers.length;
    for (const host of hostsFor(origins)) {
      if (markers.length >= MAX_MARKERS || markers.some((marker) => marker.host === host)) continue;
      const site = siteHost(`https://${host}`);
      if (markers.filter((marker) => isHostOrSubdomain(marker.host, site)).length >= MAX_MARKERS_PER_SITE) continue;
      markers.push(...(await this.#plant(host)));
    }
    if (markers.length > known) await this.#write(markers);
  }

  /** Removes the markers that none of `origins` needs, since each tells of a visit and counts towards the limit. */
  async keepOnly(origins: string[]): Promise<void> {
    const [markers, needed] = [await this.#read(), hostsFor(origins)];
    const spare = markers.filter(({ host }) => !needed.has(host));
    // Cookies that are out of sight cannot be removed, and only the record knows their paths.
    if (spare.length === 0 || !(await this.#jar.list())) return;
    await Promise.all(spare.map(({ host, path }) => this.#jar.remove(host, path)));
    await this.#write(markers.filter(({ host }) => needed.has(host)));
  }

  /** `Clear-Site-Data` takes the markers of the whole site with it, but is not the user's doing. */
  async excuse(origin: string): Promise<boolean> {
    const markers = await this.#read();
    const affected = markers.filter(({ host }) => isHostOrSubdomain(host, siteHost(origin)));
    for (const marker of affected) marker.excusedAt = this.#now();
    if (affected.length > 0) await this.#write(markers);
    return affected.length > 0;
  }

  /** Calls `wipe` if cookies were cleared since the last check, and only then forgets the lost markers. */
  async check(wipe: (isCleared: (origin: string) => boolean) => Promise<unknown>): Promise<void> {
    const [markers, present] = await Promise.all([this.#read(), this.#jar.list()]);
    if (!present) return;
    const now = this.#now();
    const kept: Marker[] = [];
    const lost = new Set<string>();
    for (const marker of markers) {
      const { excusedAt, ...plain } = marker;
      const age = now - marker.plantedAt;
      const excused = (excusedAt !== undefined && present.has(ANY_HOST)) || age >= MARKER_LIFETIME;
      if (present.has(marker.host) ? age > RENEW_AFTER : excused) {
        kept.push(...(await this.#plant(marker.host, marker.path)));
      } else if (!present.has(marker.host)) lost.add(marker.host);
      else kept.push(excusedAt !== undefined && now - excusedAt >= EXCUSE_LIFETIME ? plain : marker);
    }
    if (lost.size > 0) {
      await wipe((origin) => {
        const hosts = cookieHosts(new URL(origin).hostname);
        return hosts.some((host) => lost.has(host)) || (lost.has(ANY_HOST) && !hosts.some((host) => present.has(host)));
      });
    }
    if (JSON.stringify(kept) !== JSON.stringify(markers)) await this.#write(kept);
  }
}
