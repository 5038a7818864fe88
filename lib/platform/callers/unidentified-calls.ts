/** Calls that are still finding out who made them, which lasts for as long as an ancestor frame hangs. */
import { delay, within } from '../../async/timers.ts';

const PATIENCE_MS = 2000;

const starting = new Set<{ tabId: number; started: Promise<unknown>; startedOrStuck: Promise<unknown> }>();

export function whileIdentifying<Result>(tabId: number, reading: Promise<Result>): Promise<Result> {
  const started: Promise<unknown> = Promise.allSettled([reading]).then(() => starting.delete(call));
  const call = { tabId, started, startedOrStuck: within(PATIENCE_MS, started) };
  starting.add(call);
  return reading;
}

/**
 * Settles once the calls made so far have started, and so have replaced the dialogs that they replace.
 * Without a tab it covers them all, but gives up on those that are stuck.
 */
export async function callsIdentified(tabId?: number): Promise<void> {
  await Promise.all(
    [...starting].map((call) => (tabId === undefined ? call.startedOrStuck : call.tabId === tabId && call.started)),
  );
  await delay();
}
