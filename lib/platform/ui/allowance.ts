/**
 * A tab's allowance of abandoned calls: those that the page ended before the user had answered. It keeps a page
 * that calls and aborts in a loop from opening windows without end. It counts calls, whether or not they showed
 * anything, since a count of windows would tell the page whether the user is logged in.
 */
import { isRecent } from '../../state/is-recent.ts';
import type { TabRecords } from '../runtime/index.ts';

const MAX_PER_SITE = 8;
const MAX_PER_TAB = 24;
/** How far back a new call looks. An active call needs a fresh click every few seconds, so that can be short. */
export const ALLOWANCE_MS = { active: 10_000, passive: 5 * 60_000 };

export function createAllowance(records: TabRecords, now: () => number) {
  const abandoned = (tabId: number) => records.of<{ site: string; at: number }[]>('abandoned', tabId);
  return {
    async isUsedUp(tabId: number, site: string, mode: 'active' | 'passive'): Promise<boolean> {
      const recent = ((await abandoned(tabId).read()) ?? []).filter(({ at }) =>
        isRecent(at, ALLOWANCE_MS[mode], now()),
      );
      return recent.length >= MAX_PER_TAB || recent.filter((call) => call.site === site).length >= MAX_PER_SITE;
    },
    countAbandoned: (tabId: number, site: string) =>
      abandoned(tabId).update((earlier = []) => [...earlier, { site, at: now() }].slice(-MAX_PER_TAB)),
    /** For when the user answers a dialog. */
    reset: (tabId: number) => abandoned(tabId).update((earlier) => earlier && []),
  };
}

export type Allowance = ReturnType<typeof createAllowance>;
