import { FETCH_TIMEOUT_MS } from '../protocol/limits.ts';
import type { TransportFault } from '../protocol/wire.ts';

export const TIMED_OUT: TransportFault = { fault: 'timeout', detail: 'It was not complete after the limit of 20 s.' };

/**
 * Gives `run` the time of one fetch. The signal that it gets aborts with `signal`, or with `TIMED_OUT` as its reason.
 * In the second case this resolves to undefined.
 */
export async function withinTimeLimit<Result>(
  signal: AbortSignal,
  run: (signal: AbortSignal) => Promise<Result>,
): Promise<Result | undefined> {
  const late = new AbortController();
  const timer = setTimeout(() => late.abort(TIMED_OUT), FETCH_TIMEOUT_MS);
  try {
    return await run(AbortSignal.any([signal, late.signal]));
  } catch (error) {
    if (late.signal.aborted && !signal.aborted) return undefined;
    throw error;
  } finally {
    clearTimeout(timer);
  }
}
