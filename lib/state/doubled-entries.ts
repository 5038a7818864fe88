/** Entries that a list of an export has twice. An import would keep only one of them. */
import type { Settings } from '../shared/settings.ts';
import { quote } from '../shared/text/quote.ts';
import { type Fault, type Path, placeOf } from './file-faults.ts';
import type { Connection, ProfileState } from './schema.ts';

/** What makes two entries the same one. The first part is the name that a message gives. */
type Identity<Item> = (item: Item) => [string, ...string[]];

const byAccount: Identity<Connection> = ({ accountId, rp, idp }) => [accountId, rp, idp];

function* doubledIn<Item>(items: Item[], path: Path, noun: string, identityOf: Identity<Item>): Generator<Fault> {
  const indexes = new Map<string, number>();
  for (const [index, item] of items.entries()) {
    const identity = identityOf(item);
    const key = JSON.stringify(identity);
    const first = indexes.get(key);
    if (first === undefined) indexes.set(key, index);
    else {
      const reason = `The ${noun} ${quote(identity[0])} is listed twice, here and at ${placeOf([...path, first])}.`;
      yield { path: [...path, index], reason };
    }
  }
}

export function* doubledInSettings(settings: Settings): Generator<Fault> {
  for (const [name, value] of Object.entries(settings))
    if (Array.isArray(value)) yield* doubledIn(value, ['settings', name], 'origin', (origin) => [origin]);
}

export function* doubledInProfiles(profiles: ProfileState[]): Generator<Fault> {
  yield* doubledIn(profiles, ['profiles'], 'profile', ({ profile }) => [profile]);
  for (const [index, { logins, sites, registrations = [] }] of profiles.entries()) {
    const at = (...path: Path) => ['profiles', index, ...path];
    yield* doubledIn(logins, at('logins'), 'origin', ({ origin }) => [origin]);
    yield* doubledIn(sites, at('sites'), 'origin', ({ origin }) => [origin]);
    yield* doubledIn(registrations, at('registrations'), 'provider', ({ configUrl }) => [configUrl]);
    for (const [site, { connections }] of sites.entries())
      yield* doubledIn(connections, at('sites', site, 'connections'), 'connection of the account', byAccount);
  }
}

/** Storage may hold an entry twice, from a script or from an earlier import. An export must not, to be read again. */
export function withoutDoubles(settings: Settings, profiles: ProfileState[]) {
  const lists = Object.entries(settings).flatMap(([name, value]) =>
    Array.isArray(value) ? [[name, [...new Set(value)]]] : [],
  );
  const once = (connections: Connection[]) => [
    ...new Map(connections.map((connection) => [JSON.stringify(byAccount(connection)), connection])).values(),
  ];
  return {
    settings: { ...settings, ...Object.fromEntries(lists) },
    profiles: profiles.map((profile) => ({
      ...profile,
      sites: profile.sites.map((site) => ({ ...site, connections: once(site.connections) })),
    })),
  };
}
