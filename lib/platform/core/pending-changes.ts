/**
 * The calls that change state and have not taken effect yet. Each document has a port of its own, so without this a
 * page's call could overtake what the page before it asked for as it left.
 */
import { within } from '../../shared/async/timers.ts';
import { isWebOrigin, siteHost } from '../../shared/policy/sites.ts';

/** A call does not start while a frame above it hangs, and must not hold up other documents for that long. */
const PATIENCE_MS = 2000;

export function createPendingChanges() {
  const pending = new Set<{ profile: string; site: string; appliedOrStuck: Promise<unknown> }>();

  return {
    add(profile: string, origin: string, applied: Promise<unknown>): void {
      if (!isWebOrigin(origin)) return;
      const appliedOrStuck = within(PATIENCE_MS, Promise.allSettled([applied]));
      const change = { profile, site: siteHost(origin), appliedOrStuck };
      pending.add(change);
      void appliedOrStuck.then(() => pending.delete(change));
    },
    /** Settles once the calls so far from the sites of `urls`, or from all sites, have taken effect. */
    applied(profile: string, urls?: string[]): Promise<unknown> {
      const sites = urls?.filter(isWebOrigin).map(siteHost);
      const awaited = [...pending].filter(
        (change) => change.profile === profile && (sites?.includes(change.site) ?? true),
      );
      return Promise.all(awaited.map(({ appliedOrStuck }) => appliedOrStuck));
    },
  };
}
