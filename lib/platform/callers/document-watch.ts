/** Notices that a document with an open call has gone, where its port does not tell. */
import { browser } from 'wxt/browser';
import { within } from '../../async/timers.ts';
import { readDocument } from '../../bridge/read-document.ts';
import { hasAllSites } from '../runtime/index.ts';
import { PORT_OUTLIVES_DOCUMENT } from './by-browser.ts';
import { findFrameChain, runInFrame } from './frames.ts';

/** A frame that hangs must not hold up another frame's call. */
const PATIENCE_MS = 1000;

interface Watched {
  tabId: number;
  frameId: number;
  timeOrigin?: number;
  onGone(): void;
}

const watched = new Set<Watched>();

async function check({ tabId, frameId, timeOrigin, onGone }: Watched): Promise<void> {
  const frame = (await findFrameChain(tabId, frameId))?.at(-1);
  const current = frame && (await runInFrame(tabId, frameId, readDocument));
  // With its access to sites taken away, the background cannot look. The call then fails for that reason.
  if (frame && !current && !(await hasAllSites())) return;
  if (current?.timeOrigin !== timeOrigin) onGone();
}

/** Ends the calls of the documents in a tab that have gone, but for those of `asker`. */
export async function checkDocuments(tabId: number, asker?: Watched['onGone']): Promise<void> {
  const others = [...watched].filter((document) => document.tabId === tabId && document.onGone !== asker);
  if (others.length > 0) await within(PATIENCE_MS, Promise.all(others.map(check)));
}

/** The event may be late, and be that of the very document which has called. */
const onCommitted = ({ tabId }: { tabId: number }) => void checkDocuments(tabId);

export async function whileWatching(document: Watched, call: Promise<void>): Promise<void> {
  if (!PORT_OUTLIVES_DOCUMENT) return call;
  if (watched.size === 0) browser.webNavigation.onCommitted.addListener(onCommitted);
  watched.add(document);
  // It may have gone before the listener was in place.
  const timer = setTimeout(check, PATIENCE_MS / 2, document);
  await call.finally(() => {
    clearTimeout(timer);
    watched.delete(document);
    if (watched.size === 0) browser.webNavigation.onCommitted.removeListener(onCommitted);
  });
}
