/**
 * Notices that a document with an open call has gone. Chromium closes the port of a page that goes into the
 * back/forward cache, so nothing is watched there. Firefox keeps the port open, and the page can stop the
 * `pagehide` event that would tell our content script. See https://github.com/w3c/webextensions/issues/474
 */
import { browser } from 'wxt/browser';
import { within } from '../../async/timers.ts';
import { readDocument } from '../../bridge/read-document.ts';
import { IS_FIREFOX, type SiteAccess } from '../runtime/index.ts';
import { findFrameChain, runInFrame } from './frames.ts';

/** A frame that hangs must not hold up another frame's call. */
const PATIENCE_MS = 1000;

interface Watched {
  tabId: number;
  frameId: number;
  /** Tells the document from a later one in the same frame. */
  timeOrigin?: number;
  onGone(): void;
}

export function createDocumentWatch({ hasAllSites }: SiteAccess) {
  const watched = new Set<Watched>();

  async function check({ tabId, frameId, timeOrigin, onGone }: Watched): Promise<void> {
    const frame = (await findFrameChain(tabId, frameId))?.at(-1);
    const current = frame && (await runInFrame(tabId, frameId, readDocument));
    // Without the host permission we cannot look into the frame. The call then fails for that reason instead.
    if (frame && !current && !(await hasAllSites())) return;
    if (current?.timeOrigin !== timeOrigin) onGone();
  }

  /** Ends the calls of a tab's documents that have gone. It skips the document whose `onGone` is `asker`. */
  async function checkDocuments(tabId: number, asker?: Watched['onGone']): Promise<void> {
    const others = [...watched].filter((document) => document.tabId === tabId && document.onGone !== asker);
    if (others.length > 0) await within(PATIENCE_MS, Promise.all(others.map(check)));
  }

  /** The event alone proves nothing: it may come late, from the navigation that loaded the calling document. */
  const onCommitted = ({ tabId }: { tabId: number }) => void checkDocuments(tabId);

  async function whileWatching(document: Watched, call: Promise<void>): Promise<void> {
    if (!IS_FIREFOX) return call;
    if (watched.size === 0) browser.webNavigation.onCommitted.addListener(onCommitted);
    watched.add(document);
    // The document may have gone before the listener was in place.
    const timer = setTimeout(check, PATIENCE_MS / 2, document);
    await call.finally(() => {
      clearTimeout(timer);
      watched.delete(document);
      if (watched.size === 0) browser.webNavigation.onCommitted.removeListener(onCommitted);
    });
  }

  return { checkDocuments, whileWatching };
}
