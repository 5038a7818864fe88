/** Marks a tab's toolbar button, which a page cannot hide as it can a notice. */
import type { Screen } from './screen.ts';

export function createBadges(screen: Screen) {
  /** The tabs where a prompt waits, and those where an auto re-authentication is reported. */
  const tabs = { waiting: new Set<number>(), report: new Set<number>() };

  function draw(tabId: number): void {
    // A report comes first, or a page could cover it with a second call.
    screen.setBadge(tabId, tabs.report.has(tabId) ? '✓' : tabs.waiting.has(tabId) ? '1' : null);
  }

  return {
    mark(tabId: number, reason: keyof typeof tabs, applies: boolean): void {
      if (tabs[reason].has(tabId) === applies) return;
      if (applies) tabs[reason].add(tabId);
      else tabs[reason].delete(tabId);
      draw(tabId);
    },
    /** For after a navigation, on which the browser clears a tab's badge. */
    restore: draw,
  };
}

export type Badges = ReturnType<typeof createBadges>;
