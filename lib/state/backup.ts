/** The file that "Export" writes and "Import" reads. */
import * as v from 'valibot';
import { messageOf } from '../shared/messages/errors.ts';
import { isObject } from '../shared/protocol/members.ts';
import { DEFAULT_SETTINGS, type Settings, SettingsSchema } from '../shared/settings.ts';
import { findDoubledMember } from '../shared/text/doubled-member.ts';
import { quote } from '../shared/text/quote.ts';
import { doubledInProfiles, doubledInSettings, withoutDoubles } from './doubled-entries.ts';
import { type Fault, placeOf, readStrictly } from './file-faults.ts';
import { FORMAT_VERSION } from './format.ts';
import { type ProfileState, ProfileStateSchema } from './schema.ts';

const FORMAT = 'fedcm-mediator-state';
const READABLE_VERSIONS = Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1);

/** The first version in which every export has the setting. In an earlier file it has its default. */
const SETTING_SINCE: Partial<Record<keyof Settings, number>> = {
  asChrome: 2,
  localNetwork: 3,
  proposals: 3,
  providerOverrides: 5,
};
/** Earlier exports have an origin twice in a setting, if a script had set it so. */
const SETTINGS_WITHOUT_DOUBLES_SINCE = 4;

const BackupSchema = v.object({
  format: v.literal(FORMAT),
  version: v.number(),
  settings: SettingsSchema,
  profiles: v.array(ProfileStateSchema),
});

export interface Backup {
  settings: Settings;
  profiles: ProfileState[];
}

export const serializeBackup = ({ settings, profiles }: Backup) =>
  `${JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, ...withoutDoubles(settings, profiles) }, null, 2)}\n`;

const refusal = ({ path, reason }: Fault) => new Error(`The file is not valid at ${placeOf(path)}: ${reason}`);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The engine quotes a few characters of the file, which may span lines.
    throw new Error(`The file is not JSON: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
}

/** Without `format`, the other members still tell an export, whose fault can then be named. */
const isExport = (json: Record<string, unknown>) =>
  json.format === FORMAT || ('settings' in json && 'profiles' in json);

function refuseDoubledMember(text: string): void {
  const doubled = findDoubledMember(text);
  if (!doubled) return;
  const [first, second] = doubled.lines;
  const lines = first === second ? `line ${first}` : `lines ${first} and ${second}`;
  throw refusal({ path: doubled.path, reason: `${quote(doubled.name)} is written twice, on ${lines}.` });
}

function withLaterSettings(json: Record<string, unknown>): Record<string, unknown> {
  const { version, settings } = json;
  if (typeof version !== 'number' || !isObject(settings)) return json;
  const later = Object.entries(DEFAULT_SETTINGS).filter(
    ([name]) => version < (SETTING_SINCE[name as keyof Settings] ?? 0),
  );
  return { ...json, settings: { ...Object.fromEntries(later), ...settings } };
}

function* faultsInLists({ version, settings, profiles }: v.InferOutput<typeof BackupSchema>): Generator<Fault> {
  const index = profiles.findIndex(({ profile }) => profile === 'private');
  if (index >= 0) yield { path: ['profiles', index], reason: 'Private windows keep nothing.' };
  if (version >= SETTINGS_WITHOUT_DOUBLES_SINCE) yield* doubledInSettings(settings);
  yield* doubledInProfiles(profiles);
}

/** Throws the reason if any part of the file is wrong, or would be left out. */
export function parseBackup(file: string): Backup {
  const text = file.replace(/^\ufeff/, '');
  const json = parseJson(text);
  if (!isObject(json) || !isExport(json)) throw new Error('The file is not an export of FedCM Mediator.');
  refuseDoubledMember(text);
  // Before the members, because a later version may have some that this release does not know.
  if (typeof json.version === 'number' && !READABLE_VERSIONS.includes(json.version)) {
    throw new Error(`The file has format version ${json.version}; this release reads versions 1 to ${FORMAT_VERSION}.`);
  }
  const result = readStrictly(BackupSchema, withLaterSettings(json));
  if ('fault' in result) throw refusal(result.fault);
  const [fault] = faultsInLists(result.output);
  if (fault) throw refusal(fault);
  const { settings, profiles } = result.output;
  return { settings, profiles };
}
