/** Marks a tab's toolbar button, which a page cannot hide as it can a notice. */
import { setTabBadge } from './left-open.ts';

/** The first that applies is shown. */
const MARKS = [
  { reason: 'waiting', text: '1', tabs: new Set<number>() },
  { reason: 'report', text: '✓', tabs: new Set<number>() },
] as const;

/** A navigation clears a tab's badge. */
export const restoreBadge = (tabId: number) =>
  setTabBadge(tabId, MARKS.find(({ tabs }) => tabs.has(tabId))?.text ?? null);

export function markTab(tabId: number, reason: (typeof MARKS)[number]['reason'], applies: boolean): void {
  const tabs = MARKS.find((mark) => mark.reason === reason)?.tabs;
  if (!tabs || tabs.has(tabId) === applies) return;
  if (applies) tabs.add(tabId);
  else tabs.delete(tabId);
  restoreBadge(tabId);
}
