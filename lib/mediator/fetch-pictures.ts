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
  const waiting: string[] = [];
  let workers = 0;
  let totalBytes = 0;

  async function work() {
    await clock.sleep(call.providers.length > 1 ? YIELD_MS.amongOthers : YIELD_MS.alone, signal).catch(() => {});
    for (let url = waiting.shift(); url && totalBytes < maxBytes; url = waiting.shift()) {
      const answer = await send(pictureRequest(url), signIn).catch(() => undefined);
      if (!answer) break;
      if ('fault' in answer || !isOk(answer)) continue;
      totalBytes += answer.body.length;
      ui.addPicture(url, extractMimeType(answer), answer.body);
    }
    workers--;
  }

  return (urls: (string | undefined)[]) => {
    for (const url of urls) {
      if (url && !seen.has(url)) waiting.push(url);
      if (url) seen.add(url);
    }
    while (workers < PARALLEL_FETCHES && waiting.length > 0 && totalBytes < maxBytes) {
      workers++;
      void work();
    }
  };
}
