import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import { createLease } from '../../async/lease.ts';
import { IS_FIREFOX, listenersInPlace } from '../runtime/index.ts';

const FLUSH_URL = 'https://fedcm-mediator.invalid/flush';

/**
 * The function that it returns settles once the `webRequest` events of all earlier responses have been delivered.
 *
 * Chromium sends every event at once. Firefox holds them back until it is idle, for up to 250 ms, so a page's
 * call can overtake the headers of its own document. But an event for a blocking listener is sent at once, after
 * all that are waiting. So we make a request that a blocking listener of ours cancels before it reaches the network.
 */
export function createFlushEvents(): () => Promise<void> {
  if (!IS_FIREFOX) return async () => {};
  const cancel = () => ({ cancel: true });
  // Added only for the moment, since Firefox tries its filter on every page's requests.
  const withListener = createLease(
    () => {
      browser.webRequest.onBeforeRequest.addListener(cancel, { urls: [FLUSH_URL] }, ['blocking']);
      return listenersInPlace();
    },
    () => browser.webRequest.onBeforeRequest.removeListener(cancel),
    0,
  );
  return async () => {
    const init = { credentials: 'omit', cache: 'no-store', signal: AbortSignal.timeout(2000) } as const;
    await withListener(() => fetch(FLUSH_URL, init)).catch(ignore);
  };
}
