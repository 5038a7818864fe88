/** A profile's state as lists, and how those are kept in its records. Each kind of record holds one list. */
import * as v from 'valibot';
import { isWebOrigin, siteHost } from '../shared/policy/sites.ts';
import { isObject } from '../shared/protocol/members.ts';
import { validItems, validMembers } from './format.ts';
import type { Kind } from './keys.ts';
import type { StoredRecord } from './records.ts';
import type { Login, ProfileState, Registration, Site } from './schema.ts';
import {
  MarkerSchema,
  ProfileStateSchema,
  RegistrationSchema,
  SiteSchema,
  StoredConnectionSchema,
  StoredLoginSchema,
} from './schema.ts';
import { emptySite, isEmptySite } from './site.ts';

type Members = Record<string, unknown>;
type Items = { logins: Login; sites: Site; registrations: Registration };
export type Contents = { [List in keyof Items]: Items[List][] };
type SomeContents = { [List in keyof Items]?: Items[List][] };
/** Returns the lists to replace. Those that it leaves out stay as they are. */
export type Change = (contents: Contents) => SomeContents | Promise<SomeContents>;

/** Two items of a list are the same one if they have the same name. */
export type NameOf<Item = Members> = (item: Item) => unknown;
export const byOrigin: NameOf = ({ origin }) => origin;
export const byConfigUrl: NameOf = ({ configUrl }) => configUrl;
export const byAccount: NameOf = ({ rp, idp, accountId }) => JSON.stringify([rp, idp, accountId]);

const LISTS = {
  logins: { list: 'logins', schema: StoredLoginSchema, nameOf: byOrigin },
  site: { list: 'connections', schema: StoredConnectionSchema, nameOf: byAccount },
  registrations: { list: 'registrations', schema: RegistrationSchema, nameOf: byConfigUrl },
  markers: { list: 'markers', schema: MarkerSchema, nameOf: ({ path }: Members) => path },
};

/** Makes all the lists in one way. In each, an item's name is a URL. */
export const eachList = (make: <List extends keyof Items>(list: List, urlOf: NameOf) => Items[List][]): Contents => ({
  logins: make('logins', byOrigin),
  sites: make('sites', byOrigin),
  registrations: make('registrations', byConfigUrl),
});

export const lastOfEach = <Item>(items: Item[], nameOf: NameOf<NoInfer<Item>>) => [
  ...new Map(items.map((item) => [nameOf(item), item])).values(),
];

export function lacking<Item>(items: Item[], others: Item[], nameOf: NameOf<NoInfer<Item>>): Item[] {
  const names = new Set(others.map(nameOf));
  return items.filter((item) => !names.has(nameOf(item)));
}

/** An item of `newer` takes the place of the one with the same name. The rest stays. */
export const merged = (older: Contents, newer: SomeContents) =>
  eachList((list, urlOf) => lastOfEach(older[list].concat(newer[list] ?? []), urlOf));

export const itemsOf = <Of extends Kind>(kind: Of, value: Members | undefined) =>
  validItems<(typeof LISTS)[Of]['schema']>(LISTS[kind].schema, value?.[LISTS[kind].list]);

const parseSite = (origin: string, stored: Members): Site => ({
  ...validMembers(SiteSchema.entries, stored, emptySite(origin)),
  origin,
  connections: itemsOf('site', stored),
});

export function parseContents(records: StoredRecord[]): Contents {
  const of = (wanted: Kind) => records.filter(({ kind }) => kind === wanted);
  return {
    logins: of('logins').flatMap(({ value }) => itemsOf('logins', value)),
    sites: of('site').flatMap(({ name, value }) => (value && isWebOrigin(name) ? parseSite(name, value) : [])),
    registrations: of('registrations').flatMap(({ value }) => itemsOf('registrations', value)),
  };
}

/** For the views and for an export. This leaves out the members that are only for storage. */
export const toProfileState = (profile: string, { registrations, ...rest }: Contents): ProfileState =>
  v.parse(ProfileStateSchema, { profile, ...rest, ...(registrations.length > 0 && { registrations }) });

function toRecords({ logins, sites, registrations }: Contents): StoredRecord[] {
  const bySite = new Map<string, Login[]>(logins.map(({ origin }) => [siteHost(origin), []]));
  for (const login of logins) bySite.get(siteHost(login.origin))?.push(login);
  const records = [...bySite].map(([name, logins]): StoredRecord => ({ kind: 'logins', name, value: { logins } }));
  for (const site of sites) if (!isEmptySite(site)) records.push({ kind: 'site', name: site.origin, value: site });
  if (registrations.length > 0) records.push({ kind: 'registrations', name: '', value: { registrations } });
  return records;
}

const without = (members: Members = {}, known: object) =>
  Object.fromEntries(Object.entries(members).filter(([name]) => !Object.hasOwn(known, name)));

/**
 * The record to write in the place of `stored`, so that it holds `value` and all that this build cannot read. A later
 * build may have added members to it, to its items, and new items.
 */
export function withUnknownParts({ kind, name, value: stored }: StoredRecord, value?: Members): StoredRecord {
  const { list, schema, nameOf } = LISTS[kind];
  const objectsIn = (members?: Members) => [members?.[list]].flat().filter(isObject);
  const before = new Map(objectsIn(stored).map((item) => [nameOf(item), item]));
  const items = objectsIn(value).map((item) => ({ ...without(before.get(nameOf(item)), schema.entries), ...item }));
  const unread = lacking(objectsIn(stored), items, nameOf).filter((item) => !v.is(schema, item));
  const members = without(stored, { version: 0, [list]: 0, ...(kind === 'site' && SiteSchema.entries) });
  if (!value && unread.length + Object.keys(members).length === 0) return { kind, name };
  return { kind, name, value: { ...members, ...value, [list]: [...unread, ...items], version: stored?.version } };
}

/**
 * What must be written for `stored`, which reads as `before`, to read as `after`. A clearing passes `isCleared`, and
 * also takes what a later build has added to the sites that it clears and to the records that it empties.
 */
export function changedRecords(
  stored: StoredRecord[],
  [before, after]: [Contents, Contents],
  isCleared?: (origin: string) => boolean,
): StoredRecord[] {
  const byId = (records: StoredRecord[]) => new Map(records.map((record) => [`${record.kind}|${record.name}`, record]));
  const [raw, was, wanted] = [byId(stored), byId(toRecords(before)), byId(toRecords(after))];
  return [...new Map([...was, ...wanted])].flatMap(([id, { kind, name }]) => {
    const value = wanted.get(id)?.value;
    if (JSON.stringify(value) === JSON.stringify(was.get(id)?.value)) return [];
    const isWiped = isCleared && (!value || (kind === 'site' && isCleared(name)));
    return withUnknownParts((!isWiped && raw.get(id)) || { kind, name }, value);
  });
}
