/** A profile's state as a whole: reading it from its records, and finding the records that a change touches. */
import { isWebOrigin, siteHost } from '../shared/policy/sites.ts';
import type { Kind } from './keys.ts';
import { itemsOf, withUnknownParts } from './lists.ts';
import type { StoredRecord } from './records.ts';
import type { Login, Registration, Site } from './schema.ts';
import { isEmptySite, parseSite } from './site.ts';

export type Contents = { logins: Login[]; sites: Site[]; registrations: Registration[] };
/** Returns the lists to replace. Those that it leaves out stay as they are. */
export type Change = (contents: Contents) => Partial<Contents>;

export function parseContents(records: StoredRecord[]): Contents {
  const of = (wanted: Kind) => records.filter(({ kind }) => kind === wanted);
  return {
    logins: of('logins').flatMap(({ value }) => itemsOf('logins', value)),
    sites: of('site').flatMap(({ name, value }) => (value && isWebOrigin(name) ? parseSite(name, value) : [])),
    registrations: of('registrations').flatMap(({ value }) => itemsOf('registrations', value)),
  };
}

function toRecords({ logins, sites, registrations }: Contents): StoredRecord[] {
  const groups = new Map<string, Login[]>(logins.map(({ origin }) => [siteHost(origin), []]));
  for (const login of logins) groups.get(siteHost(login.origin))?.push(login);
  return [
    ...[...groups].map(([name, logins]): StoredRecord => ({ kind: 'logins', name, value: { logins } })),
    ...sites.flatMap((site): StoredRecord[] =>
      isEmptySite(site) ? [] : [{ kind: 'site', name: site.origin, value: site }],
    ),
    ...(registrations.length > 0 ? [{ kind: 'registrations', name: '', value: { registrations } } as const] : []),
  ];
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
