/** A tab has one ledger for its pages and one for its frames, so that frames cannot crowd out their page. */
import { ignore } from '../../shared/async/ignore.ts';
import type { StorageArea } from '../../state/records.ts';
import { createTabRecords } from '../runtime/index.ts';
import { type Entry, unpack, withEntry } from './ledger.ts';

/** The tab id of a request that has no tab, such as a service worker's fetch of a document for its page. */
export const WORKERS = -1;
/** Earlier documents are kept too. Up to six may come back from the back/forward cache. */
const PER_FRAME = 8;
/** When session storage last refused a ledger. It is stored from the start, so that even a full storage has room. */
const FULL_AT = 'full-at';

export function createLedgers(session: StorageArea) {
  const noteFull = (at: number) => void session.set({ [FULL_AT]: at }).catch(ignore);
  const records = createTabRecords(session, () => noteFull(Date.now()));
  // It is read once, since a background still has in memory what was refused to itself.
  const wasFull = session.get([FULL_AT]).then(({ [FULL_AT]: at }) => {
    if (at === undefined) noteFull(0);
    return Number(at ?? 0);
  });

  function slotIn(name: 'pages' | 'frames', tabId: number, slot: string, perSlot: number) {
    const record = records.of<string>(name, tabId);
    const inSlot = (entries: Entry[]) => entries.filter((entry) => entry.slot === slot);
    return {
      /** The entries of responses up to `lostUntil` may be missing. */
      async read() {
        const [{ entries: all, overflowedAt = 0 }, fullAt] = await Promise.all([record.read().then(unpack), wasFull]);
        if (record.isClosed()) return { entries: [], lostUntil: Infinity };
        const entries = inSlot(all);
        const pushedOutUntil = entries.at(-perSlot)?.at ?? 0;
        const lostUntil = Math.max(overflowedAt, fullAt, pushedOutUntil);
        return { entries: entries.filter(({ at }) => at > fullAt), lostUntil };
      },
      /** Later reads wait until `isNeeded` has answered. */
      add(entry: Omit<Entry, 'slot'>, isNeeded: (entries: Entry[]) => boolean | Promise<boolean>): void {
        record.update(async (text) =>
          (await isNeeded(inSlot(unpack(text).entries))) ? withEntry(text, { ...entry, slot }, perSlot) : text,
        );
      },
    };
  }

  return {
    ofFrame: (tabId: number, frameId: number) =>
      slotIn(frameId === 0 ? 'pages' : 'frames', tabId, `${frameId}`, PER_FRAME),
    ofWorkers: ({ origin, url }: Pick<Entry, 'origin' | 'url'>) => slotIn('pages', WORKERS, origin + url, 1),
    forgetTab: records.forgetTab,
  };
}

export type Ledgers = ReturnType<typeof createLedgers>;
