/**
 * Keeps a page that calls and aborts in a loop from opening windows without end. It counts calls, whether or
 * not they showed anything: a count of windows would tell the page whether the user is logged in.
 */
import { ignore } from './extension.ts';
import { sessionArea } from './session-area.ts';

const MAX_PER_SITE = 8;
const MAX_PER_TAB = 24;
/** An active call needs a fresh click every few seconds, so its memory can be short. */
const MEMORY_MS = { active: 10_000, passive: 5 * 60_000 };

type Abandoned = { site: string; at: number }[];

const keyOf = (tabId: number) => `abandoned|${tabId}`;
const cache = new Map<number, Promise<Abandoned>>();

function load(tabId: number): Promise<Abandoned> {
  const key = keyOf(tabId);
  const calls = cache.get(tabId) ?? sessionArea.get([key]).then((items) => (items[key] ?? []) as Abandoned);
  cache.set(tabId, calls);
  return calls;
}

export async function isAllowanceUsedUp(tabId: number, site: string, mode: 'active' | 'passive'): Promise<boolean> {
  const recent = (await load(tabId)).filter(({ at }) => Date.now() - at < MEMORY_MS[mode]);
  return recent.length >= MAX_PER_TAB || recent.filter((call) => call.site === site).length >= MAX_PER_SITE;
}

export function countAbandoned(tabId: number, site: string): void {
  // The user has answered since the call was admitted, or the tab has closed.
  if (!cache.has(tabId)) return;
  const calls = load(tabId).then((earlier) => [...earlier, { site, at: Date.now() }].slice(-MAX_PER_TAB));
  cache.set(tabId, calls);
  void calls
    .then((list) => (cache.get(tabId) === calls ? sessionArea.set({ [keyOf(tabId)]: list }) : undefined))
    .catch(ignore);
}

export function resetAllowance(tabId: number): void {
  cache.delete(tabId);
  void sessionArea.remove([keyOf(tabId)]).catch(ignore);
}
