import fc from 'fast-check';
import { expect, test } from 'vitest';
import { digest, fits, lostUntil, pack, trim, unpack, withEntry } from '../../lib/platform/responses/ledger.ts';
import { check } from '../harness/property.js';

const ROOM = { bytes: 2000, entries: 12 };

/** Adds each response as the background does. `open` lists the slots that are in use at that moment. */
function record(responses, room = ROOM) {
  let ledger = unpack();
  for (const [index, { slot, policy, open }] of responses.entries()) {
    ledger = withEntry(ledger, { slot, policy, origin: 'https://a.test', url: digest(`/${index}`), at: index + 1 });
    if (!fits(ledger, room)) ledger = trim(ledger, room, new Map(open.map((name) => [name, 0])));
  }
  return ledger;
}

const slot = fc.constantFrom('1', '2', '3', '4', '5');
const policy = fc.tuple(fc.constantFrom('a', '"', '€'), fc.nat(900)).map(([letter, count]) => letter.repeat(count));
const responses = fc.array(fc.record({ slot, policy, open: fc.array(slot) }), { maxLength: 60, size: 'max' });

test('a ledger stays within its room, and reads back as it was', () =>
  check(
    fc.property(responses, (list) => {
      const ledger = record(list);
      expect(Buffer.byteLength(pack(ledger))).toBeLessThan(ROOM.bytes + 100);
      expect(unpack(pack(ledger))).toEqual(ledger);
    }),
  ));

test('each response is either kept or known to be lost', () =>
  check(
    fc.property(responses, (list) => {
      const ledger = record(list);
      const kept = new Set(ledger.entries.map(({ at }) => at));
      return list.every((response, index) => kept.has(index + 1) || lostUntil(ledger, response.slot) > index);
    }),
  ));

test('frames that come and go for ever cost those that stay nothing, with a policy or without', () => {
  const open = ['with', 'without'];
  const ads = Array.from({ length: 3000 }, (_, id) => ({
    slot: `${id}`,
    policy: `ad ${id}`,
    open: [...open, `${id}`],
  }));
  const ledger = record([{ slot: 'with', policy: 'x'.repeat(500), open }, ...ads]);
  expect(ledger.entries[0].slot).toBe('with');
  expect(open.map((name) => lostUntil(ledger, name))).toEqual([0, 0]);
  expect(Object.keys(ledger.lostUntil)).toHaveLength(4);
});

test('a frame that loads again and again loses only its own earlier documents', () => {
  const open = ['quiet', 'busy'];
  const loads = Array.from({ length: 100 }, (_, id) => ({ slot: 'busy', policy: `load ${id}`, open }));
  const { entries } = record([{ slot: 'quiet', policy: 'quiet', open }, ...loads]);
  expect([entries[0].policy, entries.at(-1).policy]).toEqual(['quiet', 'load 99']);
});
