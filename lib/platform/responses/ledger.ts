/** A record of documents' policies that stays within a size, and knows from when on it is complete. */

export interface Entry {
  /** Stands for a frame, or for a URL that service workers fetch. */
  slot: string;
  origin: string;
  /** The `digest` of the URL. */
  url: string;
  /** When the response came. */
  at: number;
  /** As text, so that equal policies take room only once. */
  policy: string;
}

export interface Ledger {
  /** Oldest first. */
  entries: Entry[];
  /** Set once it has overflowed. Entries up to this time may be missing. */
  overflowedAt?: number;
}

export const MAX_BYTES = 128_000;

export const countBytes = (text: string) => new TextEncoder().encode(text).length;

/** A short name for a text of any length. Only texts of one origin are told apart by it. */
export function digest(text: string): string {
  let [first, second] = [1, 2];
  for (let index = 0; index < text.length; index++) {
    first = Math.imul(first ^ text.charCodeAt(index), 0x01000193);
    second = Math.imul((second ^ (second >>> 15)) + first, 0x5bd1e995);
  }
  return (first >>> 0).toString(36) + (second >>> 0).toString(36);
}

/** One text, because Chromium charges several times as much of its quota for the same data as objects. */
function pack({ entries, overflowedAt }: Ledger): string {
  const policies = [...new Set(entries.map(({ policy }) => policy))];
  const rows = entries.map((entry) => ({ ...entry, policy: policies.indexOf(entry.policy) }));
  return JSON.stringify({ policies, rows, overflowedAt });
}

export function unpack(text = pack({ entries: [] })): Ledger {
  const { policies, rows, overflowedAt } = JSON.parse(text);
  return { entries: rows.map((row: { policy: number }) => ({ ...row, policy: policies[row.policy] })), overflowedAt };
}

/** Adds an entry to a packed ledger. Its slot keeps its last `perSlot`, and a full ledger drops its older half. */
export function withEntry(text: string | undefined, entry: Entry, perSlot: number): string {
  let { entries, overflowedAt } = unpack(text);
  const pushedOut = entries.filter(({ slot }) => slot === entry.slot).at(-perSlot);
  entries = [...entries.filter((other) => other !== pushedOut), entry];
  for (;;) {
    const packed = pack({ entries, overflowedAt });
    if (countBytes(packed) <= MAX_BYTES) return packed;
    overflowedAt = Math.max(overflowedAt ?? 0, ...entries.splice(0, Math.ceil(entries.length / 2)).map(({ at }) => at));
  }
}
