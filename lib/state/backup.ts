/** The file that "Export" writes and "Import" reads. */
import * as v from 'valibot';
import { messageOf } from '../messages/errors.ts';
import { isObject } from '../protocol/members.ts';
import { type Settings, SettingsSchema } from '../settings/settings.ts';
import { FORMAT_VERSION, READABLE_VERSIONS } from './format.ts';
import { type ProfileState, ProfileStateSchema } from './schema.ts';

const FORMAT = 'fedcm-mediator-state';

const isUnique = (names: string[]) => new Set(names).size === names.length;

const BackupSchema = v.object({
  settings: v.object({
    ...SettingsSchema.entries,
    asChrome: v.optional(SettingsSchema.entries.asChrome, []),
    localNetwork: v.optional(SettingsSchema.entries.localNetwork, []),
    proposals: v.optional(v.boolean(), false),
  }),
  profiles: v.pipe(
    v.array(
      v.pipe(
        ProfileStateSchema,
        v.check(({ profile }) => profile !== 'private', 'Private windows keep nothing'),
        v.check(
          ({ logins, sites }) => [logins, sites].every((list) => isUnique(list.map(({ origin }) => origin))),
          'An origin is listed twice',
        ),
        v.check(
          ({ registrations = [] }) => isUnique(registrations.map(({ configUrl }) => configUrl)),
          'A provider is registered twice',
        ),
      ),
    ),
    v.check((profiles) => isUnique(profiles.map(({ profile }) => profile)), 'A profile is listed twice'),
  ),
});

export interface Backup {
  settings: Settings;
  profiles: ProfileState[];
}

export const serializeBackup = (backup: Backup) =>
  `${JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, ...backup }, null, 2)}\n`;

/** Throws the reason if any part of the file is wrong. */
export function parseBackup(text: string): Backup {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new Error(`The file is not JSON: ${messageOf(error)}`);
  }
  if (!isObject(json) || json.format !== FORMAT) throw new Error('The file is not an export of FedCM Mediator.');
  if (!READABLE_VERSIONS.some((version) => version === json.version)) {
    throw new Error(`The file has format version ${json.version}; this release reads up to version ${FORMAT_VERSION}.`);
  }
  const result = v.safeParse(BackupSchema, json, { abortEarly: true });
  if (result.success) return result.output;
  throw new Error(`The file is not valid at ${v.getDotPath(result.issues[0])}: ${result.issues[0].message}.`);
}
