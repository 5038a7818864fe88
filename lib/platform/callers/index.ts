/** Asks the browser who is behind a call or a response. */
import type { Runtime, Tabs } from 'webextension-polyfill';
import type { DocumentFacts } from '../../messages/page.ts';
import type { ResponseDetails, Watcher } from '../responses/index.ts';
import { type BackgroundKind, isInOwnProfile, type SiteAccess } from '../runtime/index.ts';
import { describeCaller } from './describe-caller.ts';
import { createDocumentWatch } from './document-watch.ts';
import { findClients } from './find-clients.ts';

export function createCallers(kind: BackgroundKind, watcher: Watcher, siteAccess: SiteAccess) {
  return {
    describeCaller: (sender: Runtime.MessageSender, tabId: number, facts: DocumentFacts, outlivesDocument: boolean) =>
      describeCaller(watcher, sender, tabId, facts, outlivesDocument),
    findClients: (details: ResponseDetails) => findClients(kind, details),
    isInOwnProfile: (tab: Tabs.Tab) => isInOwnProfile(kind, tab),
    ...createDocumentWatch(siteAccess),
  };
}

export type Callers = ReturnType<typeof createCallers>;
