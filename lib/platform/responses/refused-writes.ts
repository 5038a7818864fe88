/**
 * Notes which ledgers session storage has refused to take. The background that made such a ledger still has it in
 * memory, but the next one would read an older ledger, and take it for complete.
 */
import { ignore } from '../../shared/async/ignore.ts';
import type { StorageArea } from '../../state/records.ts';

const KEY = 'refused-policies';
/** The note is stored early and always has this length, so that even a full storage has room for it. */
const LENGTH = 4096;
const MAX_LEDGERS = 80;
/** Stands for the ledgers that the note has no room to name. */
const OTHERS = '*';

type Times = Record<string, number>;

export function createRefusedWrites(session: StorageArea) {
  const ours = new Map<string, number>();

  function save(times: Times): void {
    const newestFirst = Object.entries(times).sort(([, a], [, b]) => b - a);
    const others = Math.max(times[OTHERS] ?? 0, newestFirst[MAX_LEDGERS]?.[1] ?? 0);
    const note = { ...Object.fromEntries(newestFirst.slice(0, MAX_LEDGERS)), [OTHERS]: others };
    void session.set({ [KEY]: JSON.stringify(note).padEnd(LENGTH) }).catch(ignore);
  }

  const earlier: Promise<Times> = session.get([KEY]).then(({ [KEY]: note }) => {
    if (typeof note === 'string') return JSON.parse(note);
    save({});
    return {};
  });

  return {
    onWritten(ledger: string, isStored: boolean): void {
      if (!isStored) ours.set(ledger, Date.now());
      else if (!ours.delete(ledger)) return;
      void earlier.then((times) => save({ ...times, ...Object.fromEntries(ours) }));
    },
    /** When storage last refused a ledger to an earlier background, or 0. */
    lastRefusal: (ledger: string) => earlier.then((times) => Math.max(times[ledger] ?? 0, times[OTHERS] ?? 0)),
  };
}
