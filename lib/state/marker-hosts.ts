/** Which hosts get a marker cookie (`markers.ts`). */
import { registrableDomain } from '../policy/sites.ts';

/**
 * No site can touch this host's marker, so its loss means that the user cleared all cookies. It also covers the hosts
 * that have no marker of their own.
 */
export const ANY_HOST = 'fedcm-mediator.invalid';

/** A host can have over a hundred labels, and a marker for each would push the site's own cookies out. */
const MAX_LEVELS_BELOW_SITE = 3;

/** The hosts whose clearing ends the state of `origin`: its registrable domain first, its own host last. */
export function markerHosts(origin: string): string[] {
  const { hostname } = new URL(origin);
  const labels = hostname.split('.');
  const ofSite = (registrableDomain(hostname) ?? hostname).split('.').length;
  const upper = Array.from({ length: MAX_LEVELS_BELOW_SITE + 1 }, (_, level) =>
    labels.slice(-ofSite - level).join('.'),
  );
  return [...new Set([...upper, hostname])];
}

export const hostsFor = (origins: string[]) => new Set([ANY_HOST, ...origins.flatMap(markerHosts)]);
