/** Asks the browser who is behind a call or a response. */
import type { Runtime, Tabs } from 'webextension-polyfill';
import { within } from '../../shared/async/timers.ts';
import type { DocumentFacts } from '../../shared/messages/page.ts';
import type { ResponseDetails, Watcher } from '../responses/index.ts';
import { type BackgroundKind, isInOwnProfile, runInFrame, type SiteAccess } from '../runtime/index.ts';
import { describeCaller } from './describe-caller.ts';
import { createDocumentWatch } from './document-watch.ts';
import { findClients } from './find-clients.ts';

const PATIENCE_MS = 1000;

/** Injected as source text. */
const isDocumentHidden = (): boolean => Reflect.get(Document.prototype, 'hidden', document);

export function createCallers(kind: BackgroundKind, watcher: Watcher, siteAccess: SiteAccess) {
  return {
    describeCaller: (sender: Runtime.MessageSender, tabId: number, facts: DocumentFacts, outlivesDocument: boolean) =>
      describeCaller(watcher, sender, tabId, facts, outlivesDocument),
    findClients: (details: ResponseDetails) => findClients(kind, details),
    isInOwnProfile: (tab: Tabs.Tab) => isInOwnProfile(kind, tab),
    /** A frame that does not answer counts as hidden, since browsers freeze hidden tabs. */
    isHidden: async (tabId: number, frameId: number) =>
      (await within(PATIENCE_MS, runInFrame(tabId, frameId, isDocumentHidden))) !== false,
    ...createDocumentWatch(siteAccess),
  };
}

export type Callers = ReturnType<typeof createCallers>;
