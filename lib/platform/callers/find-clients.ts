/** On whose behalf a response was fetched. */
import { browser } from 'wxt/browser';
import { delay, within } from '../../async/timers.ts';
import { isSameSite, isWebOrigin } from '../../policy/sites.ts';
import type { ResponseDetails } from '../responses/index.ts';
import { profileIdOf } from '../runtime/index.ts';
import { findFrameOrigins } from './frames.ts';

const COMMIT_WAIT_MS = 300;
/** A call waits for its providers' responses, so a frame that hangs must not hold one up for long. */
const FRAME_WAIT_MS = 2000;

/** Firefox's `originUrl` is the style sheet or script that asked, which may be any site's. */
function findInitiator({ type, initiator, originUrl, documentUrl }: ResponseDetails): string | undefined {
  return initiator ?? (type === 'sub_frame' ? originUrl : (documentUrl ?? originUrl));
}

/** The origins of the document that asked and of its ancestors, top frame first. */
export async function findClients(details: ResponseDetails): Promise<string[] | undefined> {
  const { type, tabId, frameId, parentFrameId } = details;
  if (Reflect.get(details, 'frameType') === 'fenced_frame') return undefined;
  if (type === 'main_frame') return [];
  const url = findInitiator(details);
  const initiator = URL.parse(url ?? '')?.origin;
  if (!initiator) return undefined;
  if (tabId === -1) {
    // A service worker's fetch stands in for its page's. It counts while that site is open as a page,
    // which the tab may show only once this very response has arrived.
    const isOpen = async () =>
      (await browser.tabs.query({})).some(
        (tab) => profileIdOf(tab) === profileIdOf(details) && isSameSite(tab.url ?? '', initiator),
      );
    return (await isOpen()) || (await delay(COMMIT_WAIT_MS).then(isOpen)) ? [initiator] : undefined;
  }
  // Only an about:blank frame itself knows its origin.
  if (!isWebOrigin(initiator) && type !== 'sub_frame') return within(FRAME_WAIT_MS, findFrameOrigins(tabId, frameId));
  const ancestors = frameId === 0 ? [] : await within(FRAME_WAIT_MS, findFrameOrigins(tabId, parentFrameId));
  return ancestors && [...ancestors, initiator];
}
