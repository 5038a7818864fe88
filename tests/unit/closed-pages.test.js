import { expect, onTestFinished, test, vi } from 'vitest';
import { evaluateIn, isGone } from '../../kit/automation/closed-pages.ts';

/** Evaluates once for each answer, three seconds apart. */
async function isGoneAfter(...answers) {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const page = { evaluate: async (answer) => (answer === 'ok' ? answer : Promise.reject(new Error(answer))) };
  for (const answer of answers) {
    expect(await evaluateIn(page, answer).catch(({ message }) => message)).toBe(answer);
    vi.advanceTimersByTime(3000);
  }
  return isGone(page);
}

test('the driver gives up on a page only when it has been missing for a while', async () => {
  const missing = 'no such frame';
  expect(await isGoneAfter(missing, missing, missing)).toBe(true);
  expect(await isGoneAfter(missing, missing)).toBe(false);
  expect(await isGoneAfter(missing, 'ok', missing, missing)).toBe(false);
  expect(await isGoneAfter('TypeError', 'TypeError', 'TypeError')).toBe(false);
});
