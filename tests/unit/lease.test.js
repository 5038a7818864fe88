import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createLease } from '../../lib/shared/async/lease.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test('a lease is taken once for tasks that overlap or follow closely, and again after a pause', async () => {
  const events = [];
  const withLease = createLease(async () => events.push('acquire') && (() => events.push('release')), 100);
  const long = Promise.withResolvers();
  const running = withLease(() => long.promise);
  await withLease(async () => events.push('short'));
  await vi.advanceTimersByTimeAsync(500);
  long.resolve();
  await running;
  await vi.advanceTimersByTimeAsync(99);
  await expect(withLease(() => Promise.reject(new Error('failed')))).rejects.toThrow('failed');
  expect(events).toEqual(['acquire', 'short']);
  await vi.advanceTimersByTimeAsync(100);
  await withLease(async () => events.push('late'));
  expect(events).toEqual(['acquire', 'short', 'release', 'acquire', 'late']);
});
