/** The sites that have a login status in some profile. Session storage keeps the list while the background sleeps. */
import { ignore } from '../../async/ignore.ts';
import { createQueue } from '../../async/queue.ts';
import { parseRecordKey } from '../../state/keys.ts';
import type { StorageArea } from '../../state/records.ts';

const KEY = 'login-keys';

const isLoginKey = (key: string) => parseRecordKey(key)?.kind === 'logins';

export function createProviderSites(local: StorageArea, session: StorageArea) {
  const queue = createQueue();
  let known: string[] | undefined;
  let listener: ((sites: string[]) => void) | undefined;

  function update(change: (keys: string[]) => string[]): Promise<void> {
    return queue(async () => {
      const saved = known ?? ((await session.get([KEY]))[KEY] as string[] | undefined);
      const keys = change(saved ?? Object.keys(await local.get(null)).filter(isLoginKey));
      if (String(keys) === known?.toString()) return;
      known = keys;
      listener?.([...new Set(keys.flatMap((key) => parseRecordKey(key)?.name ?? []))].sort());
      if (String(keys) !== saved?.toString()) await session.set({ [KEY]: keys });
    }).catch(ignore);
  }

  return {
    /** Calls `onChange` with the sorted sites as soon as they are known, and after each change. */
    follow(onChange: (sites: string[]) => void): void {
      listener = onChange;
      void update((keys) => keys);
    },
    /** Wraps a storage area, so that writing or removing a login status there also updates the list. */
    noticing: (area: StorageArea): StorageArea => ({
      get: (keys) => area.get(keys),
      async set(items) {
        const added = listener ? Object.keys(items).filter(isLoginKey) : [];
        await Promise.all([area.set(items), added.length > 0 && update((keys) => [...new Set([...keys, ...added])])]);
      },
      async remove(keys) {
        const gone = new Set(listener ? keys.filter(isLoginKey) : []);
        await area.remove(keys);
        if (gone.size > 0) await update((all) => all.filter((key) => !gone.has(key)));
      },
    }),
  };
}
