import { FETCH_TIMEOUT_MS } from '../protocol/limits.ts';
import type { TransportFault } from '../protocol/wire.ts';

export const TIMED_OUT: TransportFault = { fault: 'timeout', detail: 'It was not complete after the limit of 20 s.' };

/** Gives `run` the time of one request, redirects included. Its signal aborts with `signal`, or with `TIMED_OUT`. */
export async function withinTimeLimit<Result>(
  signal: AbortSignal,
  run: (signal: AbortSignal) => Promise<Result>,
): Promise<Result | TransportFault> {
  const late = new AbortController();
  const timer = setTimeout(() => late.abort(TIMED_OUT), FETCH_TIMEOUT_MS);
  try {
    return await run(AbortSignal.any([signal, late.signal]));
  } catch (error) {
    if (late.signal.aborted && !signal.aborted) return TIMED_OUT;
    throw error;
  } finally {
    clearTimeout(timer);
  }
}
