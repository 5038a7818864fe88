/**
 * Notices that the document of a tab's request has gone. Chromium closes the port of a page that goes into the
 * back/forward cache, so nothing is watched there. Firefox keeps the port open, and the page can stop the
 * `pagehide` event that would tell our content script. See https://github.com/w3c/webextensions/issues/474
 */
import { browser } from 'wxt/browser';
import { within } from '../../shared/async/timers.ts';
import type { DocumentFacts } from '../../shared/messages/page.ts';
import { HUNG_FRAME_MS, IS_FIREFOX, listen, listFrames, readFrame, type SiteAccess } from '../runtime/index.ts';
import type { Sender } from './describe-caller.ts';

/** A document may have gone before we listened for that, so it is looked for once after this long. */
const FIRST_LOOK_MS = 500;

export function createDocumentWatch({ hasAllSites }: SiteAccess) {
  const looks = new Map<number, () => Promise<void>>();
  const checkTab = async ({ tabId }: { tabId: number }) => within(HUNG_FRAME_MS, Promise.resolve(looks.get(tabId)?.()));

  function watchDocument({ tabId, frameId }: Sender, facts: DocumentFacts, onGone: () => void, until: AbortSignal) {
    if (!IS_FIREFOX) return;
    looks.set(tabId, async () => {
      const hasFrame = (await listFrames(tabId)).some((frame) => frame.frameId === frameId);
      const current = hasFrame ? await readFrame(tabId, frameId) : undefined;
      // Without the host permission we cannot look into the frame. The call then fails for that reason instead.
      if (hasFrame && !current && !(await hasAllSites())) return;
      if (current?.timeOrigin !== facts.timeOrigin) onGone();
    });
    // The event alone proves nothing: it may come late, from the navigation that loaded the calling document.
    const stop = listen(browser.webNavigation.onCommitted, (details) => details.tabId === tabId && checkTab(details));
    const timer = setTimeout(checkTab, FIRST_LOOK_MS, { tabId });
    until.addEventListener('abort', () => {
      looks.delete(tabId);
      clearTimeout(timer);
      stop();
    });
  }

  return { checkTab, watchDocument };
}
