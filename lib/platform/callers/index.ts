/** Asks the browser who is behind a call or a response. */
import { within } from '../../shared/async/timers.ts';
import { Failure } from '../../shared/diagnostics/failures.ts';
import type { DocumentFacts } from '../../shared/messages/page.ts';
import type { ResponseDetails, Watcher } from '../responses/index.ts';
import { type BackgroundKind, HUNG_FRAME_MS, isInOwnProfile, runInFrame, type SiteAccess } from '../runtime/index.ts';
import { describeCaller, type Sender } from './describe-caller.ts';
import { createDocumentWatch } from './document-watch.ts';
import { findClients } from './find-clients.ts';

export type { Sender };

/** Injected as source text. */
const isDocumentHidden = (): boolean => Reflect.get(Document.prototype, 'hidden', document);

export function createCallers(kind: BackgroundKind, watcher: Watcher, siteAccess: SiteAccess) {
  const { checkTab, watchDocument } = createDocumentWatch(siteAccess);
  return {
    /** Once this settles, the responses from before the call have been seen, and its tab's last document has gone. */
    async identify(sender: Sender, facts: DocumentFacts) {
      const [isOurs] = await Promise.all([isInOwnProfile(kind, sender.tab), watcher.delivered(), checkTab(sender)]);
      if (!isOurs) throw new Failure('profile-out-of-reach', 'The extension does not run in it.');
      return describeCaller(watcher, sender, facts);
    },
    watchDocument,
    findClients: (details: ResponseDetails) => findClients(kind, details),
    /** A frame that does not answer counts as hidden, since browsers freeze hidden tabs. */
    isHidden: async ({ tabId, frameId }: Sender) =>
      (await within(HUNG_FRAME_MS, runInFrame(tabId, frameId, isDocumentHidden))) !== false,
  };
}

export type Callers = ReturnType<typeof createCallers>;
