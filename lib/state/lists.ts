/** Each kind of record holds one list. A later build may have added members to it, to its items, and new items. */
import * as v from 'valibot';
import { isObject } from '../shared/protocol/members.ts';
import { validItems } from './format.ts';
import type { Kind } from './keys.ts';
import type { StoredRecord } from './records.ts';
import { MarkerSchema, RegistrationSchema, SiteSchema, StoredConnectionSchema, StoredLoginSchema } from './schema.ts';

type Members = Record<string, unknown>;

export const byOrigin = ({ origin }: Members) => origin;
export const byConfigUrl = ({ configUrl }: Members) => configUrl;
export const byAccount = ({ rp, idp, accountId }: Members) => JSON.stringify([rp, idp, accountId]);

const LISTS = {
  logins: { list: 'logins', schema: StoredLoginSchema, nameOf: byOrigin },
  site: { list: 'connections', schema: StoredConnectionSchema, nameOf: byAccount },
  registrations: { list: 'registrations', schema: RegistrationSchema, nameOf: byConfigUrl },
  markers: { list: 'markers', schema: MarkerSchema, nameOf: ({ path }: Members) => path },
};

export const itemsOf = <Of extends Kind>(kind: Of, value: Members | undefined) =>
  validItems<(typeof LISTS)[Of]['schema']>(LISTS[kind].schema, value?.[LISTS[kind].list]);

const without = (members: Members = {}, known: object) =>
  Object.fromEntries(Object.entries(members).filter(([name]) => !Object.hasOwn(known, name)));

/** The record to write in the place of `stored`, so that it holds `value` and all that this build cannot read. */
export function withUnknownParts({ kind, name, value: stored }: StoredRecord, value?: Members): StoredRecord {
  const { list, schema, nameOf } = LISTS[kind];
  const objectsIn = (members?: Members) => [members?.[list]].flat().filter(isObject);
  const before = new Map(objectsIn(stored).map((item) => [nameOf(item), item]));
  const items = objectsIn(value).map((item) => ({ ...without(before.get(nameOf(item)), schema.entries), ...item }));
  const names = new Set(items.map(nameOf));
  const unread = objectsIn(stored).filter((item) => !names.has(nameOf(item)) && !v.is(schema, item));
  const members = without(stored, { version: 0, [list]: 0, ...(kind === 'site' && SiteSchema.entries) });
  if (!value && unread.length + Object.keys(members).length === 0) return { kind, name };
  return { kind, name, value: { ...members, ...value, [list]: [...unread, ...items], version: stored?.version } };
}
