/**
 * Decides what the user is shown. A view goes from the mediator into a request's state (`request-ui.ts`), through
 * a pure function (`what-to-show.ts`), and onto the screen (`display.ts`). Nothing here touches `browser.*`.
 */
import type { TabRecords } from '../runtime/index.ts';
import { createAllowance } from './allowance.ts';
import { createReports } from './reports.ts';
import { createRequestUi, type UiRequest } from './request-ui.ts';
import type { Screen } from './screen.ts';

export { ALLOWANCE_MS } from './allowance.ts';
export type * from './screen.ts';

/** How many answered views are remembered. A test script asks about one right after its answer. */
const MAX_ANSWERED = 100;

/** Each tab's request, for as long as it may show something. */
export function createRequestUis(screen: Screen, tabRecords: TabRecords, now: () => number) {
  const byTab = new Map<number, ReturnType<typeof createRequestUi>>();
  const reports = createReports(screen);
  const allowance = createAllowance(tabRecords, now);
  const answered: number[] = [];
  let lastSerial = 0;
  const onAnswered = (serial: number) => void (answered.push(serial) > MAX_ANSWERED && answered.shift());
  const parts = { screen, reports, allowance, nextSerial: () => ++lastSerial, onAnswered };

  const findProviderTabs = async () =>
    (await Promise.all([...byTab.values()].map((ui) => ui.findProviderTab()))).flat();
  const providerPageIn = async (tabId: number) =>
    (await findProviderTabs()).find(({ tab }) => tab.tabId === tabId)?.page;

  return {
    /** The tab's earlier request must have been closed. */
    create(request: UiRequest) {
      const tabId = request.tab.id ?? -1;
      const ui = createRequestUi({ ...parts, onClosed: () => byTab.delete(tabId) }, request);
      byTab.set(tabId, ui);
      return ui;
    },
    ofTab: (tabId: number) => byTab.get(tabId),
    providerPageIn,
    listDialogs: () => [...byTab.values()].flatMap((ui) => ui.describe() ?? []),
    listProviderTabs: async () => (await findProviderTabs()).map(({ tab }) => tab),
    /** Whether a choice on that view reached its request. A view may also go because its call has ended or moved on. */
    wasAnswered: (serial: number) => answered.includes(serial),
    /** If the tab held a provider's page, that counts as closed by the user, unless it ends during `grace`. */
    async onTabRemoved(tabId: number, grace: (idpOrigin: string) => Promise<void>): Promise<void> {
      byTab.get(tabId)?.close('failure');
      reports.end('card', tabId);
      reports.end('window', tabId);
      const page = await providerPageIn(tabId);
      if (page) await grace(page.idpOrigin).then(() => page.end({ by: 'user' }));
    },
  };
}
