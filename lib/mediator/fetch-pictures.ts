import { extractMimeType } from '../protocol/json.ts';
import { isOk, pictureRequest } from '../protocol/wire.ts';
import type { SignIn } from './environment.ts';

/** Under the browser's six connections to a host, so that pictures never hold up the assertion. */
const PARALLEL_FETCHES = 4;
const MAX_TOTAL_BYTES = 16 * 1024 * 1024;
/** Lets the requests that something waits for go out first. */
const YIELD_MS = 10;

/** Returns a function that fetches pictures for the dialog, each URL once, from `start` on. Nothing waits for them. */
export function createPictureFetcher({ clock, send, signal, ui }: SignIn, start: Promise<void>) {
  const seen = new Set<string>();
  const waiting: string[] = [];
  let workers = 0;
  let totalBytes = 0;

  async function work() {
    await start.then(() => clock.sleep(YIELD_MS, signal)).catch(() => {});
    for (let url = waiting.shift(); url && totalBytes < MAX_TOTAL_BYTES; url = waiting.shift()) {
      const answer = await send(pictureRequest(url), signal).catch(() => undefined);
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
    while (workers < PARALLEL_FETCHES && waiting.length > 0 && totalBytes < MAX_TOTAL_BYTES) {
      workers++;
      void work();
    }
  };
}
