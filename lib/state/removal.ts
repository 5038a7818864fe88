/** What a removal took from a profile, and putting that back. */
import { byAccount, type Contents, eachList, lacking, lastOfEach, merged } from './contents.ts';
import type { Site } from './schema.ts';
import { emptySite, isEmptySite } from './site.ts';

/** Calls `combine` with each of `sites`, and with what `others` has for the same origin. */
function pairwise(sites: Site[], others: Site[], combine: (site: Site, other: Site) => Site): Site[] {
  const found = new Map(others.map((site) => [site.origin, site]));
  return sites.map((site) => combine(site, found.get(site.origin) ?? emptySite(site.origin)));
}

const takenFromSite = (before: Site, after: Site): Site => ({
  origin: before.origin,
  connections: lacking(before.connections, after.connections, byAccount),
  dismissals: after.dismissals ? 0 : before.dismissals,
  promptCooldownUntil: after.promptCooldownUntil ? 0 : before.promptCooldownUntil,
  autoReauthnCooldownUntil: after.autoReauthnCooldownUntil ? 0 : before.autoReauthnCooldownUntil,
  silentAccess: before.silentAccess && !after.silentAccess,
});

const restoredSite = (present: Site, taken: Site): Site => ({
  origin: present.origin,
  connections: lastOfEach([...taken.connections, ...present.connections], byAccount),
  dismissals: present.dismissals || taken.dismissals,
  promptCooldownUntil: present.promptCooldownUntil || taken.promptCooldownUntil,
  autoReauthnCooldownUntil: present.autoReauthnCooldownUntil || taken.autoReauthnCooldownUntil,
  silentAccess: present.silentAccess || taken.silentAccess,
});

/** What `before` has and `after` lacks. A site in it holds only what was taken from that site. */
export const takenAway = (before: Contents, after: Contents): Contents => ({
  ...eachList((list, urlOf) => lacking(before[list], after[list], urlOf)),
  sites: pairwise(before.sites, after.sites, takenFromSite).filter((site) => !isEmptySite(site)),
});

/** What has been stored since the removal is newer, and stays. */
export const putBack = (taken: Contents, present: Contents) =>
  merged(taken, { ...present, sites: pairwise(present.sites, taken.sites, restoredSite) });
