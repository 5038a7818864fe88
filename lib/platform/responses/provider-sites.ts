/** The sites that have a login status in some profile. Session storage keeps the list while the background sleeps. */
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import { createQueue } from '../../async/queue.ts';
import { parseRecordKey } from '../../state/keys.ts';
import type { StorageArea } from '../../state/records.ts';
import { sessionArea } from '../runtime/index.ts';

const KEY = 'login-keys';

const queue = createQueue();
let known: string[] | undefined;
let listener: ((sites: string[]) => void) | undefined;

const isLoginKey = (key: string) => parseRecordKey(key)?.kind === 'logins';

function update(change: (keys: string[]) => string[]): Promise<void> {
  return queue(async () => {
    const saved = known ?? ((await sessionArea.get([KEY]))[KEY] as string[] | undefined);
    const keys = change(saved ?? Object.keys(await browser.storage.local.get(null)).filter(isLoginKey));
    if (String(keys) === known?.toString()) return;
    known = keys;
    listener?.([...new Set(keys.flatMap((key) => parseRecordKey(key)?.name ?? []))].sort());
    if (String(keys) !== saved?.toString()) await sessionArea.set({ [KEY]: keys });
  }).catch(ignore);
}

/** Calls `onChange` with the sorted sites as soon as they are known, and after each change. */
export function followProviderSites(onChange: (sites: string[]) => void): void {
  listener = onChange;
  void update((keys) => keys);
}

/** The same area, which also keeps the list in step with the records that pass through it. */
export function noticingProviders(area: StorageArea): StorageArea {
  return {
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
  };
}
