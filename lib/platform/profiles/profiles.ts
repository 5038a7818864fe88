import { createAccountNames } from '../../state/account-names.ts';
import { parseRecordKey } from '../../state/keys.ts';
import type { MarkerJar } from '../../state/markers.ts';
import { Profile } from '../../state/profile.ts';
import type { StorageArea } from '../../state/records.ts';
import { createStatusTries } from '../../state/status-tries.ts';
import type { SessionLog } from '../log/index.ts';
import { type BackgroundKind, profileIdOf } from '../runtime/index.ts';

interface ProfilesParts {
  kind: BackgroundKind;
  local: StorageArea;
  session: StorageArea;
  markerJarOf(profile: string): MarkerJar;
  log: SessionLog;
  now(): number;
}

function oncePerProfile<Value>(create: (id: string) => Value) {
  const made = new Map<string, Value>();
  return (id: string): Value => {
    const value = made.get(id) ?? create(id);
    made.set(id, value);
    return value;
  };
}

export function createProfiles({ kind, local, session, markerJarOf, log, now }: ProfilesParts) {
  const profiles = new Map<string, Profile>();
  /** The state of private windows must not reach the disk, and session storage never does. */
  const areaOf = (id: string) => (id === 'private' || kind === 'always-private' ? session : local);

  function get(id: string): Profile {
    const profile =
      profiles.get(id) ??
      new Profile(id, {
        area: areaOf(id),
        jar: markerJarOf(id),
        now,
        onWriteError: (error) =>
          log.logOnce(id, { api: 'storage', origin: '', topOrigin: '' }, (trace) => {
            trace.warn('storage-write-failed', String(error));
            trace.finish('Not saved');
          }),
      });
    profiles.set(id, profile);
    return profile;
  }

  const namesOf = oncePerProfile((id) => createAccountNames(session, id));
  const triesOf = oncePerProfile((id) => createStatusTries(session, id));
  const clearSession = (id: string) => Promise.all([namesOf(id).clear(), triesOf(id).clear()]);

  return {
    get,
    namesOf,
    triesOf,
    /** Removes what is kept of a profile only until the browser closes. */
    clearSession,
    /** Every profile but that of private windows. Each has first dropped the state of sites whose cookies were cleared. */
    async getStored(): Promise<Profile[]> {
      if (kind === 'incognito') return [];
      const keys = Object.keys(await areaOf('default').get(null));
      const stored = [...new Set(['default', ...keys.flatMap((key) => parseRecordKey(key)?.profile ?? [])])].map(get);
      await Promise.all(stored.map((profile) => profile.refresh()));
      return stored;
    },
    /** Writes records of any profiles but `private`, and items that belong on disk: all of them, or none. */
    async saveTogether(records: Record<string, unknown>, onDisk: Record<string, unknown>): Promise<void> {
      // The browser makes one write all or nothing. Only with two areas must we undo the first ourselves.
      if (areaOf('default') === local) return local.set({ ...records, ...onDisk });
      const keys = Object.keys(onDisk);
      const before = await local.get(keys);
      await local.set(onDisk);
      await session.set(records).catch(async (error) => {
        await Promise.all([local.set(before), local.remove(keys.filter((key) => !(key in before)))]);
        throw error;
      });
    },
    /** For when the last private window has closed. Firefox's one background outlives it, and so would its state. */
    async forgetPrivate(): Promise<void> {
      const id = profileIdOf(kind, { incognito: true });
      profiles.delete(id);
      await clearSession(id);
      const keys = Object.keys(await session.get(null));
      await areaOf(id).remove(keys.filter((key) => parseRecordKey(key)?.profile === id));
      if (kind === 'always-private') await log.clear();
    },
  };
}

export type Profiles = ReturnType<typeof createProfiles>;
