import { expect, onTestFinished, test, vi } from 'vitest';
import { createSessionRules } from '../../lib/platform/requests/chromium-session-rules.ts';

const rules = new Map();
const updates = [];

async function updateSessionRules({ addRules, removeRuleIds }) {
  updates.push(addRules.map(({ condition }) => condition));
  if (addRules.some(({ condition }) => condition === 'bad')) throw new Error('Invalid rule');
  for (const id of removeRuleIds) rules.delete(id);
  for (const { id, condition } of addRules) rules.set(id, condition);
}

const { withRule } = createSessionRules({ updateSessionRules }, 'normal');
const isInForce = (condition) => withRule({ condition }, async () => [...rules.values()].includes(condition));

test('rules that are asked for together are added in one update, and all leave again', async () => {
  expect(await Promise.all(['a', 'b', 'c'].map(isInForce))).toEqual([true, true, true]);
  expect(updates[0]).toEqual(['a', 'b', 'c']);
  await expect.poll(() => rules.size).toBe(0);
});

test('a rule that the browser refuses fails its own request alone, and keeps no other rule alive', async () => {
  await isInForce('earlier');
  const [good, bad] = await Promise.allSettled(['good', 'bad'].map(isInForce));
  expect([good.value, bad.reason.message]).toEqual([true, 'Invalid rule']);
  await expect.poll(() => rules.size).toBe(0);
});

function useFakeTimers() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
}

test('a rule that incognito has released goes at once, while its request still runs', async () => {
  useFakeTimers();
  await createSessionRules({ updateSessionRules }, 'incognito').withRule({ condition: 'cookie' }, async (release) => {
    expect(rules.size).toBe(1);
    release();
    await vi.advanceTimersByTimeAsync(0);
    expect(rules.size).toBe(0);
  });
});

test("a background removes its own leftovers at once, and the other's when no request can need them", async () => {
  useFakeTimers();
  rules.set(2, 'normal').set(3, 'incognito');
  const getSessionRules = async () => [...rules.keys()].map((id) => ({ id }));
  await createSessionRules({ getSessionRules, updateSessionRules }, 'normal').removeLeftovers();
  await vi.advanceTimersByTimeAsync(20_000);
  expect([...rules.values()]).toEqual(['incognito']);
  rules.set(5, 'later');
  await vi.advanceTimersByTimeAsync(5000);
  expect([...rules.values()]).toEqual(['later']);
});
