/**
 * A record of documents' policies that stays within a size. It also records what it has dropped, so that a document
 * whose policy is gone can be told from one that never had any.
 */

export interface Entry {
  /** The documents of one slot share their part of the room. It stands for a frame, or for an origin. */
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
  /** For each slot, the time of the latest response that was dropped. */
  lostUntil: Record<string, number>;
}

export interface Room {
  bytes: number;
  entries: number;
}

/** Stands for every slot that has no time of its own in `lostUntil`. */
const OTHERS = '*';
/** As many frames as a page may have in Chromium. */
const MAX_SLOTS = 1000;
/** A full ledger is cut to this share of its room, so that the next response does not fill it again. */
const AFTER_TRIM = 0.75;
/** What an entry takes besides its origin and its policy. */
const ENTRY_BYTES = 60;

export const countBytes = (text: string) => new TextEncoder().encode(JSON.stringify(text)).length;

/** A short name for a text of any length. Only texts of one origin are told apart by it, or slots. */
export function digest(text: string): string {
  let [first, second] = [1, 2];
  for (let index = 0; index < text.length; index++) {
    first = Math.imul(first ^ text.charCodeAt(index), 0x01000193);
    second = Math.imul((second ^ (second >>> 15)) + first, 0x5bd1e995);
  }
  return (first >>> 0).toString(36) + (second >>> 0).toString(36);
}

export const lostUntil = ({ lostUntil: times }: Ledger, slot: string) => times[slot] ?? times[OTHERS] ?? 0;

/** Takes the place of an earlier entry for the same URL in the same slot. */
export function withEntry(ledger: Ledger, entry: Entry): Ledger {
  const others = ledger.entries.filter(({ slot, url }) => slot !== entry.slot || url !== entry.url);
  return { ...ledger, entries: [...others, entry] };
}

/** As many of the entries as fit, with the earlier ones having the first claim. */
function takeWhatFits(entries: Entry[], room: Room): Set<Entry> {
  const taken = new Set<Entry>();
  const policies = new Set<string>();
  let left = room.bytes;
  for (const entry of entries) {
    const bytes = ENTRY_BYTES + entry.origin.length + (policies.has(entry.policy) ? 0 : countBytes(entry.policy));
    if (bytes > left || taken.size >= room.entries) continue;
    left -= bytes;
    taken.add(entry);
    policies.add(entry.policy);
  }
  return taken;
}

export const fits = ({ entries }: Ledger, room: Room) => takeWhatFits(entries, room).size === entries.length;

/**
 * The slots in use come first, by their rank. Within a rank, an entry counts with all the newer ones of its slot, so a
 * slot that takes much room loses its own old entries before any other slot loses one.
 */
function byClaim(entries: Entry[], ranks: Map<string, number>): Entry[] {
  const used = new Map<string, number>();
  const claims = entries.toReversed().map((entry) => {
    const rank = ranks.get(entry.slot);
    if (rank === undefined) return { entry, rank: Number.MAX_VALUE, size: 0 };
    const size = (used.get(entry.slot) ?? 0) + ENTRY_BYTES + entry.policy.length;
    used.set(entry.slot, size);
    return { entry, rank, size };
  });
  return claims.sort((a, b) => a.rank - b.rank || a.size - b.size).map(({ entry }) => entry);
}

/**
 * `ranks` has the slots that are in use, with low numbers for those that matter most. Each gets a time of its own in
 * `lostUntil`, so that what other slots lose does not count against it.
 */
export function trim(ledger: Ledger, room: Room, ranks: Map<string, number>): Ledger {
  const smaller = { bytes: room.bytes * AFTER_TRIM, entries: room.entries * AFTER_TRIM };
  const kept = takeWhatFits(byClaim(ledger.entries, ranks), smaller);
  const inUse = [...ranks].sort(([, a], [, b]) => a - b).slice(0, MAX_SLOTS);
  const times = Object.fromEntries(inUse.map(([slot]) => [slot, lostUntil(ledger, slot)]));
  const lose = (slot: string, at: number) => {
    const name = slot in times ? slot : OTHERS;
    times[name] = Math.max(times[name] ?? 0, at);
  };
  for (const [slot, at] of Object.entries(ledger.lostUntil)) lose(slot, at);
  for (const entry of ledger.entries) if (!kept.has(entry)) lose(entry.slot, entry.at);
  return { entries: ledger.entries.filter((entry) => kept.has(entry)), lostUntil: times };
}

type Packed = [policies: string[], rows: [string, string, string, number, number][], Ledger['lostUntil']];

/** One text, because Chromium charges several times as much of its quota for the same data as objects. */
export function pack({ entries, lostUntil: times }: Ledger): string {
  const policies = [...new Set(entries.map(({ policy }) => policy))];
  const indexes = new Map(policies.map((policy, index) => [policy, index]));
  const rows = entries.map(({ slot, origin, url, at, policy }) => [slot, origin, url, at, indexes.get(policy)]);
  return JSON.stringify([policies, rows, times]);
}

/** In Chromium's incognito, session data can outlive an update of the extension, so it may be in another form. */
export function unpack(text?: unknown): Ledger {
  if (typeof text !== 'string') return { entries: [], lostUntil: {} };
  const [policies, rows, times]: Packed = JSON.parse(text);
  const entries = rows.map(([slot, origin, url, at, index]) => ({
    slot,
    origin,
    url,
    at,
    policy: policies[index] ?? '',
  }));
  return { entries, lostUntil: times };
}
