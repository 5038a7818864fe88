import * as v from 'valibot';
import { createQueue } from '../shared/async/queue.ts';
import {
  ConfigUrlSchema,
  DEFAULT_SETTINGS,
  eachOriginList,
  OriginSchema,
  OverriddenOriginSchema,
  type Settings,
  SettingsSchema,
} from '../shared/settings.ts';
import { unwrap, validItems, validMembers, wrap } from './format.ts';
import type { Save, StorageArea } from './records.ts';

const SETTINGS_KEY = 'settings';
const OverrideSchema = v.tuple([OverriddenOriginSchema, ConfigUrlSchema]);

const parse = (stored: Record<string, unknown> | undefined): Settings => ({
  ...validMembers(SettingsSchema.entries, stored, DEFAULT_SETTINGS),
  ...eachOriginList((name) => validItems(OriginSchema, stored?.[name])),
  providerOverrides: Object.fromEntries(validItems(OverrideSchema, Object.entries(stored?.providerOverrides ?? {}))),
});

export function createSettingsStore(area: StorageArea) {
  const queue = createQueue();
  const readStored = async () => unwrap((await area.get([SETTINGS_KEY]))[SETTINGS_KEY]);

  return {
    read: () => queue(readStored).then(parse),
    /** `save` is for writing other items in the same step. */
    update: (change: Partial<Settings>, save: Save = (items) => area.set(items)) =>
      queue(async () => {
        const stored = { ...DEFAULT_SETTINGS, ...(await readStored()), ...change };
        await save({ [SETTINGS_KEY]: wrap(stored) });
        return parse(stored);
      }),
  };
}
