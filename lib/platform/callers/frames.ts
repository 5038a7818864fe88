/** A tab's frame tree. */
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import { readDocument } from '../../bridge/read-document.ts';
import { isWebOrigin } from '../../policy/sites.ts';

/** An origin that is opaque or not known. It is same-site with nothing, and no frame inside it is allowed FedCM. */
export const OPAQUE = 'null';

interface Frame {
  frameId: number;
  url: string;
}

/** From the top frame down to the frame itself. Undefined if it is gone, or inside a fenced frame. */
export async function findFrameChain(tabId: number, frameId: number): Promise<Frame[] | undefined> {
  const frames = (await browser.webNavigation.getAllFrames({ tabId }).catch(ignore)) ?? [];
  const chain: Frame[] = [];
  for (let id = frameId; id !== -1; ) {
    const frame = frames.find((candidate) => candidate.frameId === id);
    if (!frame || frame.frameType === 'fenced_frame') return undefined;
    chain.unshift(frame);
    id = frame.parentFrameId;
  }
  return chain;
}

export async function runInFrame<Args extends unknown[], Result>(
  tabId: number,
  frameId: number,
  func: (...args: Args) => Result,
  ...args: Args
): Promise<Result | undefined> {
  const injection = { target: { tabId, frameIds: [frameId] }, func, args, injectImmediately: true };
  const results = await browser.scripting.executeScript(injection).catch(ignore);
  return results?.[0]?.result ?? undefined;
}

/** The origins of a frame's ancestors, top first, and then its own. */
export async function findFrameOrigins(tabId: number, frameId: number): Promise<string[]> {
  const chain = await findFrameChain(tabId, frameId);
  if (!chain) return [OPAQUE, OPAQUE];
  return Promise.all(
    chain.map(async ({ frameId: id, url }) => {
      // An about:blank frame has the origin of whoever navigated it, which only the frame knows.
      return isWebOrigin(url) ? new URL(url).origin : ((await runInFrame(tabId, id, readDocument))?.origin ?? OPAQUE);
    }),
  );
}
