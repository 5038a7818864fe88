/**
 * Firefox holds `webRequest` events back until it is idle, for up to 250 ms, so a page's call can overtake
 * the headers of its own document. An event for a blocking listener goes at once, behind all that wait.
 * So we make a request that only this listener ever sees. Chromium sends every event at once.
 */
import { browser } from 'wxt/browser';
import { IS_FIREFOX, ignore } from './extension.ts';

const FLUSH_URL = 'https://fedcm-mediator.invalid/flush';

export function listenForFlushes(): void {
  if (IS_FIREFOX)
    browser.webRequest.onBeforeRequest.addListener(() => ({ cancel: true }), { urls: [FLUSH_URL] }, ['blocking']);
}

/** Settles once the events of all earlier responses have been delivered. */
export async function flushEvents(): Promise<void> {
  if (IS_FIREFOX)
    await fetch(FLUSH_URL, { credentials: 'omit', cache: 'no-store', signal: AbortSignal.timeout(2000) }).catch(ignore);
}
