import { expect, test } from 'vitest';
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
