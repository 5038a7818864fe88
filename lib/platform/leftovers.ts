/** What a background that was killed leaves behind, and the next one clears away. */
import { browser } from 'wxt/browser';
import { ignore } from './extension.ts';
import { sessionArea } from './session-area.ts';
import { removeLeftoverRules } from './session-rules.ts';

const KEY = 'leftovers';

const providerTabs = new Set<number>();
const badgedTabs = new Set<number>();

function remember(tabs: Set<number>, tabId: number, present: boolean): void {
  if (present) tabs.add(tabId);
  else tabs.delete(tabId);
  void sessionArea.set({ [KEY]: { close: [...providerTabs], unbadge: [...badgedTabs] } }).catch(ignore);
}

export const rememberProviderTab = (tabId: number, open: boolean) => remember(providerTabs, tabId, open);

/** Marks a tab's toolbar button while a prompt waits there. */
export function setWaitingBadge(tabId: number, waiting: boolean): void {
  if (waiting === badgedTabs.has(tabId)) return;
  remember(badgedTabs, tabId, waiting);
  void browser.action.setBadgeText({ tabId, text: waiting ? '1' : null }).catch(ignore);
}

/** Resolves to whether this is the first background since the browser or the extension started. */
export async function clearLeftovers(): Promise<boolean> {
  const [items] = await Promise.all([sessionArea.get([KEY]), removeLeftoverRules()]);
  const left = items[KEY] as { close: number[]; unbadge: number[] } | undefined;
  for (const tabId of left?.close ?? []) void browser.tabs.remove(tabId).catch(ignore);
  for (const tabId of left?.unbadge ?? []) void browser.action.setBadgeText({ tabId, text: null }).catch(ignore);
  if (!left || left.close.length + left.unbadge.length > 0) remember(providerTabs, -1, false);
  return !left;
}
