/** Keeps a page that calls and aborts in a loop from opening windows without end. */
const MAX_UNANSWERED = 8;
/** An active call needs a fresh click every few seconds, so its memory can be short. */
const MEMORY_MS = { active: 10_000, passive: 5 * 60_000 };

const unanswered = new Map<number, number[]>();

export function isAllowanceUsedUp(tabId: number, mode: 'active' | 'passive'): boolean {
  const recent = unanswered.get(tabId)?.filter((time) => Date.now() - time < MEMORY_MS[mode]) ?? [];
  return recent.length >= MAX_UNANSWERED;
}

export function countWindow(tabId: number): void {
  unanswered.set(tabId, [...(unanswered.get(tabId) ?? []), Date.now()].slice(-MAX_UNANSWERED));
}

export const resetAllowance = (tabId: number) => void unanswered.delete(tabId);
