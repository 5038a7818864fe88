/** Keeps a record of the provider windows and badges that a killed background could not take away. */
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import { type LeftBehind, writeLeftBehind } from '../runtime/index.ts';

const providerTabs = new Set<number>();
const badgedTabs = new Set<number>();

const save = () => writeLeftBehind({ providerTabs: [...providerTabs], badgedTabs: [...badgedTabs] });

function remember(tabs: Set<number>, tabId: number, present: boolean): void {
  if (present) tabs.add(tabId);
  else tabs.delete(tabId);
  save();
}

const setBadge = (tabId: number, text: string | null) =>
  void browser.action.setBadgeText({ tabId, text }).catch(ignore);

export const rememberProviderTab = (tabId: number, open: boolean) => remember(providerTabs, tabId, open);

/** Null gives the tab the badge that all others have. */
export function setTabBadge(tabId: number, text: string | null): void {
  if (badgedTabs.has(tabId) !== (text !== null)) remember(badgedTabs, tabId, text !== null);
  setBadge(tabId, text);
}

export function closeLeftOpen(left: LeftBehind | undefined): void {
  for (const tabId of left?.providerTabs ?? []) void browser.tabs.remove(tabId).catch(ignore);
  for (const tabId of left?.badgedTabs ?? []) if (!badgedTabs.has(tabId)) setBadge(tabId, null);
  save();
}
