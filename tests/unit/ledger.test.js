import { setImmediate as settle } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_BYTES } from '../../lib/platform/responses/ledger.ts';
import { createLedgers } from '../../lib/platform/responses/ledgers.ts';
import { check } from '../harness/property.js';
import { memoryArea } from './fixtures.js';

const TAB = 1;
const entryOf = (policy, at) => ({ origin: 'https://a.test', url: `${at}`, at, policy });

/** Records each response at the time of its number. The ledgers that it resolves to are those of the next background. */
async function record(responses, data = {}, area = memoryArea(data)) {
  const ledgers = createLedgers(area);
  await settle();
  for (const [index, { frameId, policy }] of responses.entries())
    ledgers.ofFrame(TAB, frameId).add(entryOf(policy, index + 1), () => true);
  await settle();
  return createLedgers(memoryArea(data));
}

const policy = fc.tuple(fc.constantFrom('a', '"', '€'), fc.nat(10_000)).map(([letter, count]) => letter.repeat(count));
const responses = fc.array(fc.record({ frameId: fc.nat(4), policy }), { maxLength: 40, size: 'max' });

test('a ledger stays within its room, and each response is either kept as it was or known to be lost', async () => {
  const seen = new Set();
  await check(
    fc.asyncProperty(responses, async (list) => {
      const data = {};
      const ledgers = await record(list, data);
      for (const stored of Object.values(data)) expect(Buffer.byteLength(`${stored}`)).toBeLessThanOrEqual(MAX_BYTES);
      for (const frameId of [0, 1, 2, 3, 4]) {
        const { entries, lostUntil } = await ledgers.ofFrame(TAB, frameId).read();
        for (const [index, response] of list.entries()) {
          if (response.frameId !== frameId) continue;
          const kept = entries.find(({ at }) => at === index + 1);
          expect(kept ? kept.policy === response.policy : lostUntil > index).toBe(true);
          seen.add(Boolean(kept));
        }
      }
    }),
  );
  expect(seen.size).toBe(2);
});

test('a frame that loads again and again loses only its own earlier documents', async () => {
  const loads = Array.from({ length: 100 }, (_, id) => ({ frameId: 2, policy: `${id}`.repeat(2000) }));
  const ledgers = await record([{ frameId: 1, policy: 'quiet' }, ...loads]);
  expect(await ledgers.ofFrame(TAB, 1).read()).toMatchObject({ entries: [{ policy: 'quiet' }], lostUntil: 0 });
  expect((await ledgers.ofFrame(TAB, 2).read()).entries.map(({ at }) => at)).toEqual([
    94, 95, 96, 97, 98, 99, 100, 101,
  ]);
});

test('frames that overflow cost their page nothing', async () => {
  const ads = Array.from({ length: 100 }, (_, id) => ({ frameId: id + 1, policy: `${id}`.repeat(2000) }));
  const ledgers = await record([{ frameId: 0, policy: 'page' }, ...ads]);
  expect(await ledgers.ofFrame(TAB, 0).read()).toMatchObject({ entries: [{ policy: 'page' }], lostUntil: 0 });
  expect((await ledgers.ofFrame(TAB, 1).read()).lostUntil).toBeGreaterThanOrEqual(2);
});

test("a closed tab's policies are lost, and not taken for none", async () => {
  const data = {};
  const ledgers = await record([{ frameId: 0, policy: 'page' }], data);
  ledgers.forgetTab(TAB);
  ledgers.ofFrame(TAB, 0).add(entryOf('late', 2), () => true);
  await settle();
  expect(await ledgers.ofFrame(TAB, 0).read()).toEqual({ entries: [], lostUntil: Infinity });
  expect(JSON.stringify(data)).not.toMatch(/page|late/);
});
