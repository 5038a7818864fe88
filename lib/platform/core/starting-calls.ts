/** The calls whose caller is still being identified. That lasts for as long as one of its ancestor frames hangs. */
import { delay, within } from '../../shared/async/timers.ts';

const PATIENCE_MS = 2000;

export function createStartingCalls() {
  const starting = new Set<{ tabId: number; started: Promise<unknown>; startedOrStuck: Promise<unknown> }>();

  return {
    /** Counts a call as starting until `identifying` settles. */
    track<Result>(tabId: number, identifying: Promise<Result>): Promise<Result> {
      const started: Promise<unknown> = Promise.allSettled([identifying]).then(() => starting.delete(call));
      const call = { tabId, started, startedOrStuck: within(PATIENCE_MS, started) };
      starting.add(call);
      return identifying;
    },
    /**
     * Settles once the calls made so far in a tab have reached the mediator, so that a dialog which one of them
     * replaces is gone. Without a tab it waits for the calls of all tabs, but gives up on those that are stuck.
     */
    async started(tabId?: number): Promise<void> {
      await Promise.all(
        [...starting].map((call) => (tabId === undefined ? call.startedOrStuck : call.tabId === tabId && call.started)),
      );
      await delay();
    },
  };
}

export type StartingCalls = ReturnType<typeof createStartingCalls>;
