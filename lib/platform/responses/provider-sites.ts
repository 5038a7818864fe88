/** The sites that have a login status in some profile. Session storage keeps the list while the background sleeps. */
import { ignore } from '../../shared/async/ignore.ts';
import { createQueue } from '../../shared/async/queue.ts';
import { parseRecordKey } from '../../state/keys.ts';
import type { StorageArea } from '../../state/records.ts';
import type { BackgroundKind } from '../runtime/index.ts';

/** `all` stands for a list that may not be spelled out. */
export type ProviderSites = string[] | 'all';

const KEY = 'login-keys';

const isLoginKey = (key: string) => parseRecordKey(key)?.kind === 'logins';

export function createProviderSites(kind: BackgroundKind, local: StorageArea, session: StorageArea) {
  const queue = createQueue();
  let known: string[] | undefined;
  let listener: ((sites: ProviderSites) => void) | undefined;

  /** The sites become a listener's filter, which both browsers save to disk. So none of a private window is named. */
  function sitesOf(keys: string[]): ProviderSites {
    const records = keys.flatMap((key) => parseRecordKey(key) ?? []);
    if (records.some(({ profile }) => profile === 'private' || kind !== 'normal')) return 'all';
    return [...new Set(records.map(({ name }) => name))].sort();
  }

  function update(change: (keys: string[]) => string[]): Promise<void> {
    return queue(async () => {
      const saved = known ?? ((await session.get([KEY]))[KEY] as string[] | undefined);
      const keys = change(
        saved ?? Object.keys(await (kind === 'normal' ? local : session).get(null)).filter(isLoginKey),
      );
      if (String(keys) === known?.toString()) return;
      known = keys;
      listener?.(sitesOf(keys));
      if (String(keys) !== saved?.toString()) await session.set({ [KEY]: keys });
    }).catch(ignore);
  }

  return {
    /** Calls `onChange` with the sorted sites as soon as they are known, and after each change. */
    follow(onChange: (sites: ProviderSites) => void): void {
      listener = onChange;
      void update((keys) => keys);
    },
    /** For each write to the state, or removal from it. */
    async noteKeys(written: string[], isPresent: boolean): Promise<void> {
      const keys = new Set(written.filter(isLoginKey));
      if (!listener || keys.size === 0) return;
      await update((all) => (isPresent ? [...new Set([...all, ...keys])] : all.filter((key) => !keys.has(key))));
    },
  };
}
