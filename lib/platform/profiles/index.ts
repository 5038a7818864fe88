/** Joins each profile's state (`lib/state/`) to its storage area and cookie store. */
import { parseRecordKey } from '../../state/keys.ts';
import { Profile } from '../../state/profile.ts';
import type { StorageArea } from '../../state/records.ts';
import { CookieJar, createMarkerJar, type MarkerParts, NO_MARKERS } from '../cookies/index.ts';
import { originsIn, type SessionLog } from '../log/index.ts';
import type { Watcher } from '../responses/index.ts';
import { type BackgroundKind, profileIdOf } from '../runtime/index.ts';

export interface ProfilesParts extends MarkerParts {
  kind: BackgroundKind;
  local: StorageArea;
  watcher: Pick<Watcher, 'noteKeys'>;
  isScripted(webdriver?: boolean): Promise<boolean>;
}

export const USE_A_NORMAL_WINDOW = 'An incognito window cannot reach the data of normal windows. Use a normal window.';

function oncePerProfile<Value>(create: (id: string) => Value) {
  const made = new Map<string, Value>();
  return (id: string): Value => {
    const value = made.get(id) ?? create(id);
    made.set(id, value);
    return value;
  };
}

async function idsIn(area: StorageArea): Promise<string[]> {
  const keys = Object.keys(await area.get(null));
  return [...new Set(keys.flatMap((key) => parseRecordKey(key)?.profile ?? []))];
}

export function createProfiles(parts: ProfilesParts, log: SessionLog) {
  const { kind, cookieApi, clock, watcher, isScripted } = parts;
  /** Has a `change` event for each write. The browser's own leaves out the state of Chromium's incognito windows. */
  const changes = new EventTarget();
  const tell = () => changes.dispatchEvent(new Event('change'));
  const noticing = (area: StorageArea): StorageArea => ({
    get: (keys) => area.get(keys),
    async set(items) {
      await Promise.all([area.set(items), watcher.noteKeys(Object.keys(items), true)]).finally(tell);
    },
    async remove(keys) {
      await Promise.all([area.remove(keys), watcher.noteKeys(keys, false)]).finally(tell);
    },
  });
  const [local, session] = [noticing(parts.local), noticing(parts.session)];
  const own = profileIdOf(kind, {});
  /** Only a normal background has the disk. The state of private windows must not reach it. */
  const mainArea = kind === 'normal' ? local : session;
  /** Only in Firefox does one background serve several cookie stores. */
  const servesAll = kind === 'normal' && cookieApi.engine === 'firefox';

  /** In Firefox's permanent private mode there is only one cookie store. */
  const jarOf = (id: string) => new CookieJar(cookieApi, kind === 'always-private' ? 'private' : id);

  const create = (id: string, area: StorageArea, jar?: CookieJar) =>
    new Profile(id, {
      area,
      session: parts.session,
      jar: jar ? createMarkerJar(jar, parts) : NO_MARKERS,
      now: () => clock.now(),
      isScripted,
      onWriteError: (error) =>
        log.logOnce(id, { api: 'storage', origin: '', topOrigin: '' }, (trace) => {
          trace.warn('storage-write-failed', String(error));
          trace.finish('Not saved');
        }),
      onCleared: (isCleared) => log.forget(id, isCleared),
    });

  /** A container that an import has brought to a browser without containers is kept, and touches no cookie. */
  const get = oncePerProfile((id) => {
    if (kind === 'incognito' && id !== own) throw new Error(USE_A_NORMAL_WINDOW);
    return create(id, id === 'private' ? session : mainArea, id === own || servesAll ? jarOf(id) : undefined);
  });
  const getDormant = oncePerProfile((id) => create(id, local, new CookieJar(cookieApi, id)));
  const getShown = async () => [...new Set([own, ...(await idsIn(mainArea))])].map(get);
  const getAll = async () => [...(await getShown()), ...(kind === 'normal' ? [get('private')] : [])];

  return {
    get,
    jarOf,
    changes,
    /** Those that the options page shows. Private windows are among them only if this background has no others. */
    getShown,
    getAll,
    tendAll: async () => void (await Promise.all((await getAll()).map((profile) => profile.tend()))),
    /** Looks for cleared cookies wherever that would take something from the log. */
    async noticeClearings(): Promise<void> {
      const { entries } = await log.open();
      for (const [id, ofProfile] of Map.groupBy(entries, ({ profile = own }) => profile)) {
        await get(id).refresh();
        await Promise.all([...new Set(ofProfile.flatMap(originsIn))].map((origin) => get(id).getLoginStatus(origin)));
      }
    },
    getDormant,
    /** What is on disk from before Firefox was put in permanent private mode. Only "Reset all" touches it. */
    getAllDormant: async () => (kind === 'always-private' ? (await idsIn(local)).map(getDormant) : []),
    /** Writes records of any profiles but `private`, and items that belong on disk: all of them, or none. */
    async saveTogether(records: Record<string, unknown>, onDisk: Record<string, unknown>): Promise<void> {
      // The browser makes one write all or nothing. Only with two areas must we undo the first ourselves.
      if (mainArea === local) return local.set({ ...records, ...onDisk });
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
      await get(profileIdOf(kind, { incognito: true })).reset();
      if (kind === 'always-private') await log.clear();
    },
  };
}

export type Profiles = ReturnType<typeof createProfiles>;
