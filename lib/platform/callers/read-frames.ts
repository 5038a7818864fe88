/** The frames from the top of a tab down to a calling document. */
import type { Runtime } from 'webextension-polyfill';
import { readDocument } from '../../in-page/bridge/read-document.ts';
import type { DocumentFacts } from '../../shared/messages/page.ts';
import type { PolicyFrame } from '../../shared/policy/permissions-policy.ts';
import { findFrameChain, runInFrame } from '../runtime/index.ts';
import { OPAQUE } from './frame-origins.ts';
import { readContainer } from './read-container.ts';

/** Its `container` is read only where the browser gives no verdict on the permissions policy. */
export interface CallerFrame extends Omit<PolicyFrame, 'declared'> {
  frameId: number;
  /** Undefined if the frame could not be read. */
  facts?: DocumentFacts;
}

const UNKNOWN_FRAME: CallerFrame = { frameId: -1, origin: OPAQUE };

async function readFrame(tabId: number, frameId: number): Promise<CallerFrame> {
  const facts = await runInFrame(tabId, frameId, readDocument);
  return { frameId, origin: facts?.origin ?? OPAQUE, facts };
}

/** The facts about each ancestor are read in that ancestor's own frame, so the caller cannot forge them. */
async function readPresentFrames(tabId: number, own: CallerFrame): Promise<CallerFrame[]> {
  const above = (await findFrameChain(tabId, own.frameId, own.origin))?.slice(0, -1);
  if (!above) return [UNKNOWN_FRAME, own];
  const chain = [...(await Promise.all(above.map(({ frameId }) => readFrame(tabId, frameId)))), own];
  if (own.facts?.featureAllowed !== undefined) return chain;
  return Promise.all(
    chain.map(async (frame, index) => {
      const parent = chain[index - 1];
      const isLoaded = frame.facts?.isLoaded ?? false;
      const container = parent && (await runInFrame(tabId, parent.frameId, readContainer, frame.frameId, isLoaded));
      return { ...frame, container };
    }),
  );
}

/**
 * The browser no longer knows where a removed frame was, so we go by what its bridge saw at the call. The top origin
 * decides whose state is changed, and must be the one that the browser gave for the tab. Ancestors that cannot be read
 * have unknown policies, which deny whatever depends on them.
 */
async function recallFrames(tabId: number, own: CallerFrame, tabUrl = ''): Promise<CallerFrame[]> {
  const { ancestorOrigins = [], navigatedAt = 0, allow } = own.facts ?? {};
  const [topOrigin, ...between] = ancestorOrigins.toReversed();
  if (!topOrigin || topOrigin !== URL.parse(tabUrl)?.origin) return [UNKNOWN_FRAME, own];
  const top = await readFrame(tabId, 0);
  const isSamePage = top.origin === topOrigin && (top.facts?.navigatedAt ?? Infinity) <= navigatedAt;
  return [
    isSamePage ? top : { frameId: 0, origin: topOrigin },
    ...between.map((origin) => ({ ...UNKNOWN_FRAME, origin })),
    { ...own, container: allow === undefined ? undefined : { allow, srcOrigin: own.origin } },
  ];
}

/** `outlivesDocument` is for a call that counts even if its frame has been removed since. */
export async function readFrames(
  sender: Runtime.MessageSender,
  tabId: number,
  facts: DocumentFacts,
  outlivesDocument: boolean,
): Promise<CallerFrame[]> {
  const { frameId = -1, origin = OPAQUE } = sender;
  const own = { frameId, origin, facts: { ...facts, origin } };
  if (frameId === 0) return [own];
  const chain = await readPresentFrames(tabId, own);
  // Asked last: if the frame is still there, then so were the documents above it, and we have read no later page.
  if (!outlivesDocument || (await findFrameChain(tabId, frameId, origin))) return chain;
  // A frame that answers has not gone. It has no chain because it is fenced, or its parent is not known.
  if (await runInFrame(tabId, frameId, readDocument)) return [UNKNOWN_FRAME, own];
  return recallFrames(tabId, own, sender.tab?.url);
}
