import { delay } from './timers.ts';

/** The first value that is not undefined, or undefined when the time is up. */
export async function poll<Value>(timeout: number, attempt: () => Promise<Value | undefined>) {
  const deadline = Date.now() + timeout;
  for (;;) {
    const value = await attempt();
    if (value !== undefined || Date.now() >= deadline) return value;
    await delay(25);
  }
}
