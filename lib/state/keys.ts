/** A profile's records are stored under `profile|kind|name`. */
export type Kind = 'logins' | 'site' | 'registrations' | 'markers';

export const recordKey = (profile: string, kind: Kind, name: string) => `${profile}|${kind}|${name}`;

/** Undefined for a key that is not a record's. */
export function parseRecordKey(key: string): { profile: string; kind: Kind; name: string } | undefined {
  const [, profile, kind, name = ''] = /^([^|]+)\|(logins|site|registrations|markers)\|(.*)$/s.exec(key) ?? [];
  return profile === undefined ? undefined : { profile, kind: kind as Kind, name };
}
