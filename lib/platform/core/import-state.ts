/** Takes in an exported file, whole or not at all. */
import { messageOf } from '../../shared/messages/errors.ts';
import type { Settings } from '../../shared/settings.ts';
import type { Backup } from '../../state/backup.ts';
import { merged } from '../../state/contents.ts';
import type { Save } from '../../state/records.ts';
import type { Profiles } from '../profiles/index.ts';

export async function importState(
  backup: Backup,
  profiles: Profiles,
  setSettings: (change: Settings, save: Save) => Promise<unknown>,
): Promise<void> {
  // A clearing that was noticed only afterwards would take the imported state with it.
  await Promise.all(backup.profiles.map(({ profile }) => profiles.get(profile).refresh()));
  await setSettings(backup.settings, async (settingsItems) => {
    const saveAll: Save = (records) =>
      profiles.saveTogether(records, settingsItems).catch((error) => {
        throw new Error(`Nothing was imported, because the browser's storage refused it: ${messageOf(error)}`);
      });
    // Each profile hands over its records, and then waits for the one write that follows the last profile's.
    const rewriteFrom = async (index: number, records: Record<string, unknown>): Promise<void> => {
      const imported = backup.profiles[index];
      if (!imported) return saveAll(records);
      const save: Save = (items) => rewriteFrom(index + 1, { ...records, ...items });
      await profiles.get(imported.profile).rewrite((stored) => merged(stored, imported), save);
    };
    await rewriteFrom(0, {});
  });
  await profiles.tendAll();
}
