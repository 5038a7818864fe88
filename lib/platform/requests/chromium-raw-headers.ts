/** `fetch` hides `Set-Cookie` and a redirect's `Location`; `webRequest` sees them. */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { createLease } from '../../shared/async/lease.ts';
import { within } from '../../shared/async/timers.ts';
import type { HeaderList } from '../../shared/protocol/wire.ts';
import { isOwnRequest, toHeaderList } from '../runtime/index.ts';
import { LINGER_MS, OWN_REQUESTS } from './exchange.ts';

const EVENT_TIMEOUT_MS = 5000;

export function createRawHeaders() {
  /** By the fragment that marks the request. */
  const waiting = new Map<string, (headers: HeaderList) => void>();

  function onResponse(details: WebRequest.OnHeadersReceivedDetailsType): undefined {
    if (isOwnRequest(details)) waiting.get(new URL(details.url).hash)?.(toHeaderList(details.responseHeaders));
  }

  return {
    /**
     * Chromium shows `Set-Cookie` only to a listener with `extraHeaders`. One of those slows every page's
     * requests, so it is there only while we send.
     */
    withListener: createLease(
      () => {
        browser.webRequest.onHeadersReceived.addListener(onResponse, OWN_REQUESTS, ['responseHeaders', 'extraHeaders']);
      },
      () => browser.webRequest.onHeadersReceived.removeListener(onResponse),
      LINGER_MS,
    ),
    /** For use inside `withListener`. */
    watch(markedUrl: string) {
      const { hash } = new URL(markedUrl);
      const { promise, resolve } = Promise.withResolvers<HeaderList>();
      waiting.set(hash, resolve);
      return {
        /** The event may come a little after the response itself. */
        read: () => within(EVENT_TIMEOUT_MS, promise),
        stop: () => waiting.delete(hash),
      };
    },
  };
}
