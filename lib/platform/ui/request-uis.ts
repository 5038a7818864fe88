import type { Caller, ProviderPageEnd } from '../../mediator/environment.ts';
import type { TabLists } from '../runtime/index.ts';
import { createAllowance } from './allowance.ts';
import { createBadges } from './badges.ts';
import { createLastWords } from './last-words.ts';
import { createReports } from './reports.ts';
import { RequestUi, type UiRequest } from './request-ui.ts';
import type { Screen } from './screen.ts';

/** How many answered views are remembered. A test script asks about one right after its answer. */
const MAX_ANSWERED = 100;

/** Each tab's request, for as long as it may show something. */
export function createRequestUis(screen: Screen, tabLists: TabLists, now: () => number) {
  const byTab = new Map<number, RequestUi>();
  const badges = createBadges(screen);
  const reports = createReports(screen, badges);
  let lastSerial = 0;
  const lastWords = createLastWords(screen);
  const allowance = createAllowance(tabLists, now);
  const answered: number[] = [];
  const onAnswered = (serial: number) => void (answered.push(serial) > MAX_ANSWERED && answered.shift());
  const parts = { screen, badges, reports, lastWords, allowance, nextSerial: () => ++lastSerial, onAnswered };

  async function providerPageIn(tabId: number) {
    for (const ui of byTab.values()) {
      const page = await ui.providerPageIn(tabId);
      if (page) return page;
    }
    return undefined;
  }

  return {
    /** It takes the place of the tab's earlier request. */
    create(request: UiRequest): RequestUi {
      const tabId = request.tab.id ?? -1;
      byTab.get(tabId)?.close('failure');
      const ui = new RequestUi({ ...parts, onClosed: () => byTab.delete(tabId) }, request);
      byTab.set(tabId, ui);
      return ui;
    },
    ofTab: (tabId: number) => byTab.get(tabId),
    providerPageIn,
    listDialogs: () => [...byTab.values()].flatMap((ui) => ui.describe() ?? []),
    listProviderTabs: async () =>
      (await Promise.all([...byTab.values()].map((ui) => ui.describeProviderTab()))).flatMap((tab) => tab ?? []),
    /** Whether a choice on that view reached its request. A view may also go because its call has ended or moved on. */
    wasAnswered: (serial: number) => answered.includes(serial),
    /**
     * Serves `IdentityProvider.close()` and `resolve()`. Only the tab that was opened for a request may call them,
     * and only while it is on the provider's origin. False if the call had no effect.
     */
    async endProviderPage(tabId: number, caller: Caller, end: ProviderPageEnd): Promise<boolean> {
      const page = await providerPageIn(tabId);
      if (!page || ![caller.origin, ...caller.ancestors].every((origin) => origin === page.idpOrigin)) return false;
      if (end.by === 'resolve' && page.kind !== 'continuation') return false;
      page.end(end);
      return true;
    },
    /** If the tab held a provider's page, that counts as closed by the user, unless it ends during `grace`. */
    async onTabRemoved(tabId: number, grace: (idpOrigin: string) => Promise<void>): Promise<void> {
      byTab.get(tabId)?.close('failure');
      reports.end(tabId);
      lastWords.end(tabId);
      const page = await providerPageIn(tabId);
      if (!page) return;
      await grace(page.idpOrigin);
      page.end({ by: 'user' });
    },
  };
}
