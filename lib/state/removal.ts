/** What a removal took from a profile, and putting that back. */
import type { Change, Contents } from './contents.ts';
import { byAccount, byConfigUrl, byOrigin } from './lists.ts';
import type { Site } from './schema.ts';
import { emptySite, isEmptySite } from './site.ts';

function lacking<Item>(items: Item[], others: Item[], nameOf: (item: Item) => unknown): Item[] {
  const names = new Set(others.map(nameOf));
  return items.filter((item) => !names.has(nameOf(item)));
}

function finderIn(sites: Site[]): (origin: string) => Site {
  const found = new Map(sites.map((site) => [site.origin, site]));
  return (origin) => found.get(origin) ?? emptySite(origin);
}

function takenFromSite(before: Site, after: Site): Site {
  const ifGone = (name: 'dismissals' | 'promptCooldownUntil' | 'autoReauthnCooldownUntil') =>
    after[name] === 0 ? before[name] : 0;
  return {
    origin: before.origin,
    connections: lacking(before.connections, after.connections, byAccount),
    dismissals: ifGone('dismissals'),
    promptCooldownUntil: ifGone('promptCooldownUntil'),
    autoReauthnCooldownUntil: ifGone('autoReauthnCooldownUntil'),
    silentAccess: before.silentAccess && !after.silentAccess,
  };
}

/** What `before` has and `after` lacks. A site in it holds only what was taken from that site. */
export function takenAway(before: Contents, after: Contents): Contents {
  const siteAfter = finderIn(after.sites);
  return {
    logins: lacking(before.logins, after.logins, byOrigin),
    sites: before.sites.map((site) => takenFromSite(site, siteAfter(site.origin))).filter((site) => !isEmptySite(site)),
    registrations: lacking(before.registrations, after.registrations, byConfigUrl),
  };
}

const mergedSite = (present: Site, taken: Site): Site => ({
  ...present,
  connections: [...lacking(taken.connections, present.connections, byAccount), ...present.connections],
  dismissals: present.dismissals || taken.dismissals,
  promptCooldownUntil: present.promptCooldownUntil || taken.promptCooldownUntil,
  autoReauthnCooldownUntil: present.autoReauthnCooldownUntil || taken.autoReauthnCooldownUntil,
  silentAccess: present.silentAccess || taken.silentAccess,
});

/** What has been stored since the removal is newer, and stays. */
export const puttingBack =
  (taken: Contents): Change =>
  ({ logins, sites, registrations }) => {
    const presentSite = finderIn(sites);
    return {
      logins: [...lacking(taken.logins, logins, byOrigin), ...logins],
      sites: [
        ...lacking(sites, taken.sites, byOrigin),
        ...taken.sites.map((site) => mergedSite(presentSite(site.origin), site)),
      ],
      registrations: [...lacking(taken.registrations, registrations, byConfigUrl), ...registrations],
    };
  };
