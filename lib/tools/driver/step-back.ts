interface Tab {
  id?: number;
  windowId?: number;
  active: boolean;
  lastAccessed?: number;
}

interface Tabs {
  getCurrent(): Promise<Tab | undefined>;
  query(filter: { windowId?: number; active: boolean }): Promise<Tab[]>;
  update(id: number, change: { active: boolean }): Promise<unknown>;
}

/**
 * If the driver's page is the active tab, this activates the previous one again, since passive prompts open only for
 * the active tab. The kit evaluates its source text in that page, so it may use nothing from outside itself.
 */
export async function stepBack({ tabs }: { tabs: Tabs }): Promise<void> {
  const own = await tabs.getCurrent();
  if (!own?.active) return;
  const others = await tabs.query({ windowId: own.windowId, active: false });
  const [previous] = others.sort((a, b) => (b.lastAccessed ?? 0) - (a.lastAccessed ?? 0));
  if (previous?.id !== undefined) await tabs.update(previous.id, { active: true });
}
