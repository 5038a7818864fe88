import { readDocument } from '../../in-page/bridge/read-document.ts';
import { isWebOrigin } from '../../shared/policy/sites.ts';
import { findFrameChain, runInFrame } from '../runtime/index.ts';

/** An origin that is opaque or not known. It is same-site with nothing, and no frame inside it is allowed FedCM. */
export const OPAQUE = 'null';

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
