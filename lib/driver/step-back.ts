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
 * Passive prompts open only for the active tab, so the driver's page hands that role back. Its source text is
 * evaluated in that page too, so it may use nothing from outside itself.
 */
export async function stepBack({ tabs }: { tabs: Tabs }): Promise<void> {
  const own = await tabs.getCurrent();
  if (!own?.active) return;
  const others = await tabs.query({ windowId: own.windowId, active: false });
  const [previous] = others.sort((a, b) => (b.lastAccessed ?? 0) - (a.lastAccessed ?? 0));
  if (previous?.id !== undefined) await tabs.update(previous.id, { active: true });
}
