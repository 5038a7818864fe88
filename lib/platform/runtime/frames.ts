/** A tab's frame tree. */
import { browser } from 'wxt/browser';
import { readDocument } from '../../in-page/bridge/read-document.ts';
import { ignore } from '../../shared/async/ignore.ts';
import { IS_FIREFOX } from './is-firefox.ts';

/** An origin that is opaque or not known. It is same-site with nothing, and no frame inside it is allowed FedCM. */
export const OPAQUE = 'null';
/** A frame that hangs does not answer. Where others would wait for it too, they give up after this long. */
export const HUNG_FRAME_MS = 2000;

interface Frame {
  frameId: number;
  /** -1 for the top frame. */
  parentFrameId: number;
  url: string;
  frameType?: string;
}

export const listFrames = async (tabId: number): Promise<Frame[]> =>
  (await browser.webNavigation.getAllFrames({ tabId }).catch(ignore)) ?? [];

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

export const readFrame = (tabId: number, frameId: number) => runInFrame(tabId, frameId, readDocument);

/** The facts about each frame are read in that frame, so no other can forge them. Undefined where that fails. */
export const readEach = (tabId: number, frames: { frameId: number }[]) =>
  Promise.all(frames.map(async ({ frameId }) => ({ frameId, facts: await readFrame(tabId, frameId) })));

/**
 * Describes the nearest document that is no blob, from this one upwards. It is injected as source text, and gives
 * nothing if it meets another origin on the way.
 */
function describeHost() {
  try {
    let host: Window = window;
    while (host.location.protocol === 'blob:' && host !== top) host = host.parent;
    return { url: host.location.href, timeOrigin: host.performance.timeOrigin, origin, isAbove: host !== window };
  } catch {
    return undefined;
  }
}

/**
 * Chromium leaves blob: frames out of its list. So the frame describes the document that holds it, and the listed frame
 * that says the same of itself is taken for its parent. With `knownOrigin`, a frame that lies can only name
 * another of its own origin.
 */
async function findBlobFrame(tabId: number, frameId: number, listed: Frame[], knownOrigin?: string) {
  const host = await runInFrame(tabId, frameId, describeHost);
  if (!host || (knownOrigin && host.origin !== knownOrigin)) return undefined;
  if (frameId === 0) return { frameId, parentFrameId: -1, url: host.url };
  if (!host.isAbove) return undefined;
  const candidates = host.url.startsWith('blob:') ? [{ frameId: 0 }] : listed.filter(({ url }) => url === host.url);
  for (const { frameId: parentFrameId } of candidates) {
    const said = await runInFrame(tabId, parentFrameId, describeHost);
    if (said?.timeOrigin === host.timeOrigin && said.origin === host.origin)
      return { frameId, parentFrameId, url: 'blob:' };
  }
  return undefined;
}

/**
 * From the top frame down to the frame itself. Undefined if it is gone, or inside a fenced frame. `origin` is the frame's,
 * where the browser has told it.
 */
export async function findFrameChain(tabId: number, frameId: number, origin?: string): Promise<Frame[] | undefined> {
  const listed = await listFrames(tabId);
  const frames = new Map(listed.map((frame) => [frame.frameId, frame]));
  const chain = new Map<number, Frame>();
  for (let id = frameId; id !== -1; ) {
    const knownOrigin = id === frameId ? origin : undefined;
    const frame: Frame | undefined =
      frames.get(id) ?? (IS_FIREFOX ? undefined : await findBlobFrame(tabId, id, listed, knownOrigin));
    if (!frame || frame.frameType === 'fenced_frame' || chain.has(id)) return undefined;
    chain.set(id, frame);
    id = frame.parentFrameId;
  }
  return [...chain.values()].reverse();
}
