/**
 * A background can be killed while a provider's page is open or a tab has a badge. So it keeps a record of
 * both in session storage, and the next background takes them away.
 */

import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { optional } from '../../shared/async/optional.ts';
import type { StorageArea } from '../../state/records.ts';

const KEY = 'left-behind';

export interface Leftovers {
  providerTabs: number[];
  badgedTabs: number[];
}

/** Undefined in the first background since the browser or the extension started. */
export const readLeftovers = async (session: StorageArea) => (await session.get([KEY]))[KEY] as Leftovers | undefined;

const setBadgeText = (tabId: number, text: string | null) =>
  void optional(() => browser.action.setBadgeText({ tabId, text }));

export function recordLeftovers(session: StorageArea) {
  const ours: Leftovers = { providerTabs: [], badgedTabs: [] };
  const save = () => void session.set({ [KEY]: ours }).catch(ignore);

  function note(list: keyof Leftovers, tabId: number, isPresent: boolean): void {
    if (ours[list].includes(tabId) === isPresent) return;
    ours[list] = isPresent ? [...ours[list], tabId] : ours[list].filter((other) => other !== tabId);
    save();
  }

  return {
    note,
    /** Sets a tab's own badge, and notes that it has one. Null gives it the badge that all other tabs have. */
    setBadge(tabId: number, text: string | null): void {
      note('badgedTabs', tabId, text !== null);
      setBadgeText(tabId, text);
    },
    /** Takes away what an earlier background left, and replaces its record with ours. */
    clear(left: Leftovers | undefined): void {
      for (const tabId of left?.providerTabs ?? []) void browser.tabs.remove(tabId).catch(ignore);
      for (const tabId of left?.badgedTabs ?? []) if (!ours.badgedTabs.includes(tabId)) setBadgeText(tabId, null);
      save();
    },
  };
}

export type LeftoversRecord = ReturnType<typeof recordLeftovers>;
