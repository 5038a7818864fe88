/** `fetch` hides `Set-Cookie` and a redirect's `Location`; `webRequest` sees them. */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { within } from '../async/timers.ts';
import { decodeUtf8, fromByteString } from '../protocol/byte-strings.ts';
import type { HeaderList } from '../protocol/wire.ts';
import { ALL_SITES, IS_FIREFOX } from './extension.ts';
import { flushEvents } from './flush-events.ts';

const EVENT_TIMEOUT_MS = 5000;
const waiting = new Map<string, (headers: HeaderList) => void>();

/** Firefox gives a character for each byte. Chromium decodes UTF-8, and gives the bytes of what is not. */
function decode({ value = '', binaryValue }: WebRequest.HttpHeadersItemType): string {
  return binaryValue ? decodeUtf8(binaryValue) : IS_FIREFOX ? fromByteString(value) : value;
}

/** Firefox joins repeated `Set-Cookie` headers with line breaks. */
export const toHeaderList = (headers: WebRequest.HttpHeaders = []): HeaderList =>
  headers.flatMap((item) =>
    decode(item)
      .split('\n')
      .map((line): [string, string] => [item.name.toLowerCase(), line]),
  );

export function onOwnResponse({ url, responseHeaders }: WebRequest.OnHeadersReceivedDetailsType): undefined {
  waiting.get(new URL(url).hash)?.(toHeaderList(responseHeaders));
}

/**
 * Chromium shows `Set-Cookie` only to an `extraHeaders` listener, which slows every page's requests, so it
 * is there only while needed. Firefox shows it to the standing listener.
 */
export function watchRawHeaders(markedUrl: string) {
  const { hash } = new URL(markedUrl);
  const { promise, resolve } = Promise.withResolvers<HeaderList>();
  if (waiting.size === 0 && !IS_FIREFOX) {
    const filter: WebRequest.RequestFilter = { urls: [ALL_SITES], types: ['xmlhttprequest'], tabId: -1 };
    browser.webRequest.onHeadersReceived.addListener(onOwnResponse, filter, ['responseHeaders', 'extraHeaders']);
  }
  let arrived = false;
  waiting.set(hash, (headers) => {
    arrived = true;
    resolve(headers);
  });
  return {
    /** The event may come a little after the response itself. */
    read() {
      if (!arrived) void flushEvents();
      return within(EVENT_TIMEOUT_MS, promise);
    },
    stop() {
      waiting.delete(hash);
      if (waiting.size === 0 && !IS_FIREFOX) browser.webRequest.onHeadersReceived.removeListener(onOwnResponse);
    },
  };
}
