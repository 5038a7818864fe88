/** A profile's state as a whole: reading it from its records, and finding the records that a change touches. */
import { isWebOrigin, siteHost } from '../policy/sites.ts';
import { validItems } from './format.ts';
import type { Kind } from './keys.ts';
import type { Clearing } from './markers.ts';
import type { StoredRecord } from './records.ts';
import {
  type Login,
  LoginSchema,
  type ProfileState,
  type Registration,
  RegistrationSchema,
  type Site,
} from './schema.ts';
import { isEmptySite, onlyPromptCooldown, parseSite } from './site.ts';

export type Contents = Required<Omit<ProfileState, 'profile'>>;
/** Returns the lists to replace. Those that it leaves out stay as they are. */
export type Change = (contents: Contents) => Partial<Contents>;

export function parseContents(records: StoredRecord[]): Contents {
  const of = (wanted: Kind) => records.filter(({ kind }) => kind === wanted);
  return {
    logins: of('logins').flatMap(({ value }) => validItems(LoginSchema, value?.logins)),
    sites: of('site').flatMap(({ name, value }) => (value && isWebOrigin(name) ? parseSite(name, value) : [])),
    registrations: of('registrations').flatMap(({ value }) => validItems(RegistrationSchema, value?.registrations)),
  };
}

function groupBySite(logins: Login[]): Map<string, Login[]> {
  const groups = new Map<string, Login[]>();
  for (const login of logins) {
    const site = siteHost(login.origin);
    const group = groups.get(site) ?? [];
    group.push(login);
    groups.set(site, group);
  }
  return groups;
}

function toRecords({ logins, sites, registrations }: Contents): StoredRecord[] {
  return [
    ...[...groupBySite(logins)].map(([name, logins]): StoredRecord => ({ kind: 'logins', name, value: { logins } })),
    ...sites.flatMap((site): StoredRecord[] =>
      isEmptySite(site) ? [] : [{ kind: 'site', name: site.origin, value: site }],
    ),
    ...(registrations.length > 0 ? [{ kind: 'registrations', name: '', value: { registrations } } as const] : []),
  ];
}

/** What must be written for `stored` to hold `contents`. Damaged records are removed or replaced. */
export function changedRecords(stored: StoredRecord[], contents: Contents): StoredRecord[] {
  const idOf = ({ kind, name }: StoredRecord) => `${kind}|${name}`;
  const wanted = toRecords(contents);
  const wantedIds = new Set(wanted.map(idOf));
  // Parsed first, since Chromium's storage changes the order of members.
  const textOf = (record: StoredRecord) => JSON.stringify(toRecords(parseContents([record])).map(({ value }) => value));
  const before = new Map(stored.map((record) => [idOf(record), textOf(record)]));
  const gone = stored.filter((record) => record.kind !== 'markers' && !wantedIds.has(idOf(record)));
  return [
    ...wanted.filter((record) => before.get(idOf(record)) !== JSON.stringify([record.value])),
    ...gone.map(({ kind, name }) => ({ kind, name })),
  ];
}

export const originOf = ({ configUrl }: Registration) => new URL(configUrl).origin;

export function originsIn({ logins, sites, registrations }: Contents): string[] {
  const ofSite = ({ origin, connections }: Site) => [origin, ...connections.flatMap(({ rp, idp }) => [rp, idp])];
  return [
    ...registrations.map(originOf),
    ...logins.map(({ origin }) => origin),
    ...sites.filter((site) => !isEmptySite(site)).flatMap(ofSite),
  ];
}

export function withoutCleared({ logins, sites, registrations }: Contents, clearing: Clearing): Contents {
  const { covers: isGone, byUser } = clearing;
  const prune = (site: Site) => ({
    ...site,
    connections: site.connections.filter(({ rp, idp }) => !isGone(rp) && !isGone(idp)),
  });
  return {
    registrations: registrations.filter((registration) => !isGone(originOf(registration))),
    logins: logins.filter(({ origin }) => !isGone(origin)),
    sites: sites.flatMap((site) => (!isGone(site.origin) ? prune(site) : byUser ? [] : onlyPromptCooldown(site))),
  };
}
