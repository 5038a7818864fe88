import { browser } from 'wxt/browser';
import { Profile } from '../state/profile.ts';
import { profileOfKey } from '../state/records.ts';
import { createSettingsStore } from '../state/settings.ts';
import { CookieJar } from './cookie-jar.ts';
import { IS_INCOGNITO_BACKGROUND } from './extension.ts';
import { logOnce } from './log.ts';
import { sessionArea } from './session-area.ts';

export const settingsStore = createSettingsStore(browser.storage.local);

const profiles = new Map<string, Profile>();

/** Takes a tab or a request. */
export function profileIdOf({ incognito, cookieStoreId }: { incognito?: boolean; cookieStoreId?: string }): string {
  if (incognito || IS_INCOGNITO_BACKGROUND) return 'private';
  return cookieStoreId === undefined || cookieStoreId === 'firefox-default' ? 'default' : cookieStoreId;
}

export function getProfile(id: string): Profile {
  const profile =
    profiles.get(id) ??
    new Profile(id, {
      // Session storage is never written to disk.
      area: id === 'private' ? sessionArea : browser.storage.local,
      jar: new CookieJar(id),
      now: Date.now,
      onWriteError: (error) =>
        logOnce(id, { api: 'storage', origin: '', topOrigin: '' }, (trace) => {
          trace.warn('storage-write-failed', String(error));
          trace.finish('Not saved');
        }),
    });
  profiles.set(id, profile);
  return profile;
}

/** Every profile with state on disk, without what the user has cleared. */
export async function getStoredProfiles(): Promise<Profile[]> {
  if (IS_INCOGNITO_BACKGROUND) return [];
  const keys = Object.keys(await browser.storage.local.get(null));
  const stored = [...new Set(['default', ...keys.flatMap((key) => profileOfKey(key) ?? [])])].map(getProfile);
  await Promise.all(stored.map((profile) => profile.refresh()));
  return stored;
}

/** Firefox has one background for all windows, so what private ones left must be removed by hand. */
export async function forgetPrivateState(): Promise<void> {
  if ((await browser.windows.getAll()).some(({ incognito }) => incognito)) return;
  profiles.delete('private');
  const keys = Object.keys(await sessionArea.get(null));
  await sessionArea.remove(keys.filter((key) => profileOfKey(key) === 'private'));
}
