import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import { createLease } from '../../async/lease.ts';
import { IS_FIREFOX, IS_INCOGNITO_BACKGROUND, listenersInPlace } from '../runtime/index.ts';

/**
 * A listener that is added late does not get the event that wakes the background; the one added at the
 * start does, although it was removed since. That is measured in Firefox, and in Chromium from 156 on.
 * Chromium also saves filters to disk, where no incognito site may appear.
 */
export const MAY_NARROW =
  IS_FIREFOX || (Number(/Chrome\/(\d+)/.exec(navigator.userAgent)?.[1]) >= 156 && !IS_INCOGNITO_BACKGROUND);

const FLUSH_URL = 'https://fedcm-mediator.invalid/flush';
const cancel = () => ({ cancel: true });

/** While it is there, Firefox tries its filter on every page's requests. */
const withFlushListener = createLease(
  () => {
    browser.webRequest.onBeforeRequest.addListener(cancel, { urls: [FLUSH_URL] }, ['blocking']);
    return listenersInPlace();
  },
  () => browser.webRequest.onBeforeRequest.removeListener(cancel),
  0,
);

/**
 * Settles once the events of all earlier responses have been delivered. Chromium sends every event at once.
 * Firefox holds them back until it is idle, for up to 250 ms, so a page's call can overtake the headers of its
 * own document. An event for a blocking listener goes at once, behind all that wait, so we make a request
 * that only such a listener ever sees.
 */
export async function flushEvents(): Promise<void> {
  if (!IS_FIREFOX) return;
  const init = { credentials: 'omit', cache: 'no-store', signal: AbortSignal.timeout(2000) } as const;
  await withFlushListener(() => fetch(FLUSH_URL, init)).catch(ignore);
}
