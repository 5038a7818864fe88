/**
 * Keeps a page that calls and aborts in a loop from opening windows without end. It counts calls, whether or
 * not they showed anything: a count of windows would tell the page whether the user is logged in.
 */
import { tabLists } from '../runtime/index.ts';

const MAX_PER_SITE = 8;
const MAX_PER_TAB = 24;
/** An active call needs a fresh click every few seconds, so its memory can be short. */
const MEMORY_MS = { active: 10_000, passive: 5 * 60_000 };

const abandoned = tabLists<{ site: string; at: number }>('abandoned');

export async function isAllowanceUsedUp(tabId: number, site: string, mode: 'active' | 'passive'): Promise<boolean> {
  const recent = (await abandoned.read(tabId)).filter(({ at }) => Date.now() - at < MEMORY_MS[mode]);
  return recent.length >= MAX_PER_TAB || recent.filter((call) => call.site === site).length >= MAX_PER_SITE;
}

export function countAbandoned(tabId: number, site: string): void {
  // The user has answered since the call was admitted, or the tab has closed.
  if (!abandoned.hasBeenRead(tabId)) return;
  abandoned.update(tabId, (earlier) => [...earlier, { site, at: Date.now() }].slice(-MAX_PER_TAB));
}

export const resetAllowance = (tabId: number) => abandoned.clear(tabId);
