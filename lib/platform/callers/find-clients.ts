/** On whose behalf a response was fetched. */
import { browser } from 'wxt/browser';
import { delay, within } from '../../shared/async/timers.ts';
import { isSameSite, isWebOrigin } from '../../shared/policy/sites.ts';
import type { ResponseDetails } from '../responses/index.ts';
import {
  type BackgroundKind,
  findFrameChain,
  HUNG_FRAME_MS,
  OPAQUE,
  profileIdOf,
  readFrame,
} from '../runtime/index.ts';

const COMMIT_WAIT_MS = 300;

/** The origins of a frame's ancestors, top first, and then its own. Undefined if one of them hangs. */
async function findFrameOrigins(tabId: number, frameId: number): Promise<string[] | undefined> {
  const chain = await findFrameChain(tabId, frameId);
  // An about:blank frame has the origin of whoever navigated it, which only the frame knows.
  const origins = chain?.map(async ({ frameId: id, url }) =>
    isWebOrigin(url) ? new URL(url).origin : ((await readFrame(tabId, id))?.origin ?? OPAQUE),
  );
  return origins ? within(HUNG_FRAME_MS, Promise.all(origins)) : [OPAQUE, OPAQUE];
}

/**
 * Firefox tells of a response up to 250 ms late, when the tab may show another page. But it also tells which documents
 * were above the frame.
 */
function toldAncestors({ frameAncestors = [] }: ResponseDetails): string[] | undefined {
  const urls = frameAncestors.map(({ url }) => url).reverse();
  return urls.length > 0 && urls.every(isWebOrigin) ? urls.map((url) => new URL(url).origin) : undefined;
}

/** The origins of the document that asked and of its ancestors, top frame first. */
export async function findClients(kind: BackgroundKind, details: ResponseDetails): Promise<string[] | undefined> {
  const { type, tabId, frameId, parentFrameId, originUrl, documentUrl } = details;
  if (details.frameType === 'fenced_frame') return undefined;
  if (type === 'main_frame') return [];
  // Firefox's `originUrl` is the style sheet or script that asked, which may be any site's.
  const url = details.initiator ?? (type === 'sub_frame' ? originUrl : (documentUrl ?? originUrl));
  const initiator = URL.parse(url ?? '')?.origin;
  if (!initiator) return undefined;
  if (tabId === -1) {
    // A service worker's fetch has no tab or frame. It counts as first-party if its site is open in some tab.
    // The response may be the very document that the tab is about to show, so we look a second time.
    const isOpen = async () =>
      (await browser.tabs.query({})).some(
        (tab) => profileIdOf(kind, tab) === profileIdOf(kind, details) && isSameSite(tab.url ?? '', initiator),
      );
    return (await isOpen()) || (await delay(COMMIT_WAIT_MS).then(isOpen)) ? [initiator] : undefined;
  }
  // The initiator may be about:blank, whose origin only the frame itself knows.
  if (!isWebOrigin(initiator) && type !== 'sub_frame') return findFrameOrigins(tabId, frameId);
  const ancestors = frameId === 0 ? [] : (toldAncestors(details) ?? (await findFrameOrigins(tabId, parentFrameId)));
  return ancestors && [...ancestors, initiator];
}
