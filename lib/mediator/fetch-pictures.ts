import { ignore } from '../shared/async/ignore.ts';
import { extractMimeType } from '../shared/protocol/json.ts';
import { isOk, pictureRequest } from '../shared/protocol/wire.ts';
import type { SignIn } from './environment.ts';
import { send } from './url-gate.ts';

/** Each may bring 1 MiB, so this bounds how far a provider can overshoot the total. */
const PARALLEL_FETCHES = 4;
const MAX_TOTAL_BYTES = 16 * 1024 * 1024;
/**
 * Pictures start this late, so that the requests which the dialog needs go out first. With several providers that
 * includes the other providers' requests.
 */
const YIELD_MS = { alone: 10, amongOthers: 250 };

/**
 * Returns a function that fetches one provider's pictures for the dialog, each URL once. Nothing waits for them. They
 * start after a fixed time and not when the other providers are done, or this provider could tell from their timing
 * whether the user is logged in to another.
 */
export function createPictureFetcher(signIn: SignIn) {
  const { call, clock, signal, ui } = signIn;
  const maxBytes = MAX_TOTAL_BYTES / call.providers.length;
  const seen = new Set<string>();
  let totalBytes = 0;

  async function work(waiting: string[]) {
    await clock.sleep(call.providers.length > 1 ? YIELD_MS.amongOthers : YIELD_MS.alone, signal);
    for (let url = waiting.shift(); url && totalBytes < maxBytes; url = waiting.shift()) {
      const answer = await send(pictureRequest(url), signIn);
      if ('fault' in answer || !isOk(answer)) continue;
      totalBytes += answer.body.length;
      ui.addPicture(url, extractMimeType(answer), answer.body);
    }
  }

  return (urls: (string | undefined)[]) => {
    const waiting = urls.flatMap((url) => (url && !seen.has(url) && seen.add(url) ? url : []));
    for (let count = Math.min(PARALLEL_FETCHES, waiting.length); count > 0; count--) work(waiting).catch(ignore);
  };
}
