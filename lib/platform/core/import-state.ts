/** Takes in an exported file, whole or not at all. */
import { messageOf } from '../../shared/messages/errors.ts';
import type { Settings } from '../../shared/settings.ts';
import { parseBackup } from '../../state/backup.ts';
import type { Change } from '../../state/contents.ts';
import type { Save } from '../../state/records.ts';
import type { ProfileState } from '../../state/schema.ts';
import type { Profiles } from '../profiles/index.ts';

/** What is imported takes the place of what is stored under the same name; the rest stays. */
function merged<Item>(stored: Item[], imported: Item[], name: keyof Item): Item[] {
  return [...new Map([...stored, ...imported].map((item) => [item[name], item])).values()];
}

const adding =
  (imported: ProfileState): Change =>
  ({ logins, sites, registrations }) => ({
    registrations: merged(registrations, imported.registrations ?? [], 'configUrl'),
    logins: merged(logins, imported.logins, 'origin'),
    sites: merged(sites, imported.sites, 'origin'),
  });

export async function importState(
  text: string,
  profiles: Profiles,
  setSettings: (change: Settings, save: Save) => Promise<unknown>,
): Promise<void> {
  const backup = parseBackup(text);
  // A clearing that was noticed only afterwards would take the imported state with it.
  await Promise.all(backup.profiles.map(({ profile }) => profiles.get(profile).refresh()));
  await setSettings(backup.settings, async (settingsItems) => {
    const records = {};
    const saveAll = () =>
      profiles.saveTogether(records, settingsItems).catch((error) => {
        throw new Error(`Nothing was imported, because the browser's storage refused it: ${messageOf(error)}`);
      });
    // Each profile hands over its records, and then waits for the one write that follows the last profile's.
    const rewriteFrom = async (index: number): Promise<void> => {
      const imported = backup.profiles[index];
      if (!imported) return saveAll();
      await profiles.get(imported.profile).rewrite(adding(imported), (items) => {
        Object.assign(records, items);
        return rewriteFrom(index + 1);
      });
    };
    await rewriteFrom(0);
  });
  await profiles.tendAll();
}
