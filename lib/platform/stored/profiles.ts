import { browser } from 'wxt/browser';
import { parseRecordKey } from '../../state/keys.ts';
import { Profile } from '../../state/profile.ts';
import { CookieJar, createMarkerJar } from '../cookies/index.ts';
import { watcher } from '../responses/index.ts';
import { IS_ALWAYS_PRIVATE, IS_INCOGNITO_BACKGROUND, profileIdOf, sessionArea } from '../runtime/index.ts';
import { clearLog, logOnce } from './session-log.ts';

const profiles = new Map<string, Profile>();

/** Session storage is never written to disk. */
const areaOf = (profile: string) =>
  watcher.noticingProviders(profile === 'private' || IS_ALWAYS_PRIVATE ? sessionArea : browser.storage.local);

export function getProfile(id: string): Profile {
  const profile =
    profiles.get(id) ??
    new Profile(id, {
      area: areaOf(id),
      jar: createMarkerJar(new CookieJar(id)),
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

/** Every profile but that of private windows, without what the user has cleared. */
export async function getStoredProfiles(): Promise<Profile[]> {
  if (IS_INCOGNITO_BACKGROUND) return [];
  const keys = Object.keys(await areaOf('default').get(null));
  const stored = [...new Set(['default', ...keys.flatMap((key) => parseRecordKey(key)?.profile ?? [])])].map(
    getProfile,
  );
  await Promise.all(stored.map((profile) => profile.refresh()));
  return stored;
}

/** Firefox has one background for all windows, so what private ones left must be removed by hand. */
export async function forgetPrivateState(): Promise<void> {
  if ((await browser.windows.getAll()).some(({ incognito }) => incognito)) return;
  const id = profileIdOf({ incognito: true });
  profiles.delete(id);
  const keys = Object.keys(await sessionArea.get(null));
  await areaOf(id).remove(keys.filter((key) => parseRecordKey(key)?.profile === id));
  if (IS_ALWAYS_PRIVATE) await clearLog();
}
