/** The file that "Export" writes and "Import" reads. */
import * as v from 'valibot';
import { messageOf } from '../shared/messages/errors.ts';
import { isObject } from '../shared/protocol/members.ts';
import { DEFAULT_SETTINGS, eachOriginList, OriginSchema, type Settings, SettingsSchema } from '../shared/settings.ts';
import { byAccount, byConfigUrl, byOrigin, lastOfEach } from './contents.ts';
import { FORMAT_VERSION } from './format.ts';
import type { ProfileState } from './schema.ts';
import { ConnectionSchema, LoginSchema, ProfileSchema, RegistrationSchema, SiteSchema } from './schema.ts';
import { listOf, readStrictly, strictObject } from './strict-json.ts';

const FORMAT = 'fedcm-mediator-state';
const READABLE_VERSIONS = Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1);
/** The first version in which every export has the setting. In an earlier file it has its default. */
const SETTING_SINCE: Record<string, number> = { asChrome: 2, localNetwork: 3, proposals: 3, providerOverrides: 5 };
/** Earlier exports have an origin twice in a setting, if a script had set it so. */
const SETTINGS_WITHOUT_DOUBLES_SINCE = 4;

export type Backup = { settings: Settings; profiles: ProfileState[] };

function backupSchemaOf(version: number) {
  const origins = version < SETTINGS_WITHOUT_DOUBLES_SINCE ? v.array(OriginSchema) : listOf(OriginSchema, String);
  const connections = listOf(strictObject(ConnectionSchema.entries), byAccount, ({ accountId }) => accountId);
  const profile = strictObject({
    profile: v.pipe(
      ProfileSchema,
      v.check((id) => id !== 'private', 'Private windows keep nothing. Expected another profile'),
    ),
    logins: listOf(strictObject(LoginSchema.entries), byOrigin),
    sites: listOf(strictObject({ ...SiteSchema.entries, connections }), byOrigin),
    registrations: v.optional(listOf(strictObject(RegistrationSchema.entries), byConfigUrl)),
  });
  return strictObject({
    format: v.literal(FORMAT),
    version: v.number(),
    settings: strictObject({ ...SettingsSchema.entries, ...eachOriginList(() => origins) }),
    profiles: listOf(profile, (each) => each.profile),
  });
}

/** Storage may hold an entry twice, from a script or from an earlier import. An export must not, to be read again. */
function withoutDoubles(name: string, value: unknown): unknown {
  if (!Array.isArray(value)) return value;
  return name === 'connections' ? lastOfEach(value, byAccount) : [...new Set(value)];
}

export const serializeBackup = ({ settings, profiles }: Backup) =>
  `${JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, settings, profiles }, withoutDoubles, 2)}\n`;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The engine quotes a few characters of the file, which may span lines.
    throw new Error(`The file is not JSON: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
}

/** Throws the reason if any part of the file is wrong, or would be left out. */
export function parseBackup(file: string): Backup {
  const text = file.replace(/^\ufeff/, '');
  const json = parseJson(text);
  // Without `format`, the other members still tell an export, whose fault can then be named.
  const isExport = isObject(json) && (json.format === FORMAT || ('settings' in json && 'profiles' in json));
  if (!isExport) throw new Error('The file is not an export of FedCM Mediator.');
  const version = typeof json.version === 'number' ? json.version : FORMAT_VERSION;
  // Before the members, because a later version may have some that this release does not know.
  if (!READABLE_VERSIONS.includes(version))
    throw new Error(`The file has format version ${version}; this release reads versions 1 to ${FORMAT_VERSION}.`);
  const later = Object.entries(DEFAULT_SETTINGS).filter(([name]) => version < (SETTING_SINCE[name] ?? 0));
  if (isObject(json.settings)) json.settings = { ...Object.fromEntries(later), ...json.settings };
  const { settings, profiles } = readStrictly(backupSchemaOf(version), json, text);
  return { settings, profiles };
}
