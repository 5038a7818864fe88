/**
 * The ledgers of policies in session storage. Each has a room of its own, so that frames cannot crowd out their page,
 * nor one tab another.
 */
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import type { StorageArea } from '../../state/records.ts';
import { type BackgroundKind, listFrames, type TabListName, type TabLists } from '../runtime/index.ts';
import { digest, type Entry, fits, lostUntil, pack, type Room, trim, unpack, withEntry } from './ledger.ts';
import { createRefusedWrites } from './refused-writes.ts';

/** The tab id of a request that has no tab, such as a service worker's fetch of a document for its page. */
export const WORKERS = -1;

/** A tab's earlier pages are kept too, since they may come back from the back/forward cache. */
const PAGES_ROOM = { bytes: 64_000, entries: 128 };
const FRAMES_ROOM = { bytes: 128_000, entries: 1500 };
const WORKERS_ROOM = { bytes: 256_000, entries: 2500 };

export function createLedgers(kind: BackgroundKind, session: StorageArea, tabLists: TabLists) {
  const refused = createRefusedWrites(session);

  /** The workers' ledger outlives private windows, so nothing of theirs goes into it. */
  const isShared = ({ incognito }: { incognito?: boolean }) => !incognito || kind !== 'normal';

  function slotIn(name: TabListName, tabId: number, slot: string, room: Room, rank: () => Promise<[string, number][]>) {
    const id = `${name}|${tabId}`;
    const list = tabLists.named<string>(name, (_, isStored) => refused.onWritten(id, isStored));
    const inSlot = (entries: Entry[]) => entries.filter((entry) => entry.slot === slot);
    return {
      /** Of responses up to `droppedUntil`, entries may be missing. Up to `refusedUntil`, they may also be outdated. */
      async read() {
        const [[text], refusedUntil] = await Promise.all([list.read(tabId), refused.lastRefusal(id)]);
        const ledger = unpack(text);
        return { entries: inSlot(ledger.entries), droppedUntil: lostUntil(ledger, slot), refusedUntil };
      },
      /** True from the first read until the tab closes. */
      isInUse: () => list.hasBeenRead(tabId),
      /** Adds the entries that `make` gives. Later reads wait for them. */
      add(make: (entries: Entry[]) => Promise<Omit<Entry, 'slot'>[]>): void {
        list.update(tabId, async (stored) => {
          const before = unpack(stored[0]);
          const added = await make(inSlot(before.entries));
          if (added.length === 0) return stored;
          const ledger = added.reduce((sum, entry) => withEntry(sum, { ...entry, slot }), before);
          return [pack(fits(ledger, room) ? ledger : trim(ledger, room, new Map(await rank())))];
        });
      },
    };
  }

  /** Origins of pages rank above those of frames, of which a single tab can have hundreds. */
  async function rankOpenOrigins(): Promise<[string, number][]> {
    const tabs = ((await browser.tabs.query({}).catch(ignore)) ?? []).filter(isShared);
    const frames = (await Promise.all(tabs.map(({ id = WORKERS }) => listFrames(id)))).flat();
    return frames
      .map(({ url, frameId }): [string, number] => [digest(URL.parse(url)?.origin ?? ''), frameId === 0 ? 0 : 1])
      .sort(([, a], [, b]) => b - a);
  }

  return {
    isShared,
    ofFrame(tabId: number, frameId: number) {
      if (frameId === 0) return slotIn('policies', tabId, '0', PAGES_ROOM, async () => [['0', 0]]);
      return slotIn('frame-policies', tabId, String(frameId), FRAMES_ROOM, async () =>
        // Chromium does not list a frame that is still waiting for its first document.
        [{ frameId }, ...(await listFrames(tabId))].map((frame) => [String(frame.frameId), 0]),
      );
    },
    ofWorkers: (origin: string) => slotIn('policies', WORKERS, digest(origin), WORKERS_ROOM, rankOpenOrigins),
  };
}

export type Ledgers = ReturnType<typeof createLedgers>;
