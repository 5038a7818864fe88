/**
 * Notices that a document with an open call has gone. Chromium closes the port of a page that goes into the
 * back/forward cache, so nothing is watched there. Firefox keeps the port open, and the page can stop the
 * `pagehide` event that would tell our content script. See https://github.com/w3c/webextensions/issues/474
 */
import { browser } from 'wxt/browser';
import { readDocument } from '../../in-page/bridge/read-document.ts';
import { createKeyedQueue } from '../../shared/async/queue.ts';
import { within } from '../../shared/async/timers.ts';
import { IS_FIREFOX, listFrames, runInFrame, type SiteAccess } from '../runtime/index.ts';

/** A frame that hangs must not hold up another frame's call. */
const PATIENCE_MS = 1000;

interface Watched {
  tabId: number;
  frameId: number;
  /** Tells the document from a later one in the same frame. */
  timeOrigin?: number;
  onGone(): void;
}

type Asker = Watched['onGone'] | undefined;

export function createDocumentWatch({ hasAllSites }: SiteAccess) {
  const watched = new Set<Watched>();
  const queue = createKeyedQueue();
  /** Each tab's next look, which all who ask before it starts will share. Otherwise n frames would cause n² checks. */
  const nextLooks = new Map<number, { askers: Set<Asker>; done: Promise<unknown> }>();

  async function check({ tabId, frameId, timeOrigin, onGone }: Watched, hasFrame: boolean): Promise<void> {
    const current = !hasFrame ? undefined : await runInFrame(tabId, frameId, readDocument);
    // Without the host permission we cannot look into the frame. The call then fails for that reason instead.
    if (hasFrame && !current && !(await hasAllSites())) return;
    if (current?.timeOrigin !== timeOrigin) onGone();
  }

  async function look(tabId: number, askers: Set<Asker>): Promise<void> {
    nextLooks.delete(tabId);
    const isWanted = (document: Watched) =>
      document.tabId === tabId && (askers.size > 1 || !askers.has(document.onGone));
    const documents = new Map([...watched].filter(isWanted).map((document) => [document.onGone, document]));
    if (documents.size === 0) return;
    const frameIds = new Set((await listFrames(tabId)).map(({ frameId }) => frameId));
    await Promise.all([...documents.values()].map((document) => check(document, frameIds.has(document.frameId))));
  }

  /** Ends the calls of a tab's documents that have gone. It skips the document whose `onGone` is `asker`. */
  async function checkDocuments(tabId: number, asker?: Asker): Promise<void> {
    if (watched.size === 0) return;
    const askers = new Set<Asker>();
    const next = nextLooks.get(tabId) ?? {
      askers,
      done: queue(`${tabId}`, () => within(PATIENCE_MS, look(tabId, askers))),
    };
    nextLooks.set(tabId, next);
    next.askers.add(asker);
    await next.done;
  }

  /** The event alone proves nothing: it may come late, from the navigation that loaded the calling document. */
  const onCommitted = ({ tabId }: { tabId: number }) => void checkDocuments(tabId);

  async function whileWatching(document: Watched, call: Promise<void>): Promise<void> {
    if (!IS_FIREFOX) return call;
    if (watched.size === 0) browser.webNavigation.onCommitted.addListener(onCommitted);
    watched.add(document);
    // The document may have gone before the listener was in place.
    const timer = setTimeout(() => checkDocuments(document.tabId), PATIENCE_MS / 2);
    await call.finally(() => {
      clearTimeout(timer);
      watched.delete(document);
      if (watched.size === 0) browser.webNavigation.onCommitted.removeListener(onCommitted);
    });
  }

  return { checkDocuments, whileWatching };
}
