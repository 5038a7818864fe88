/**
 * Firefox's exchange, by blocking `webRequest` listeners. Its `declarativeNetRequest` would do too, but once
 * used it is tried on every page's requests until Firefox quits.
 */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { toByteString } from '../../shared/protocol/byte-strings.ts';
import { isOwnRequest, listen } from '../runtime/index.ts';
import { createOwnRequests, type Exchange, FORBIDDEN_HEADERS, OWN_REQUESTS } from './own-requests.ts';

/**
 * The only response headers that Firefox gets to see: those that it needs to read the body, keep the connection and
 * pass a proxy. It obeys others with the extension's rights, whatever page chose the URL and whatever container or
 * private window that page is in. `Clear-Site-Data` would wipe a site, and `Strict-Transport-Security` go to disk.
 */
const SHOWN_TO_FIREFOX = [
  'connection',
  'content-encoding',
  'content-length',
  'content-type',
  'keep-alive',
  'proxy-authenticate',
  'transfer-encoding',
];

/** Firefox may change `http` to `https` on the way. */
const withoutScheme = ({ url }: { url: string }) => url.slice(url.indexOf(':'));

const isAmong = (names: string[], name: string) => names.some((other) => other.toLowerCase() === name.toLowerCase());

export function createFirefoxExchange(): Exchange {
  const withOwnRequest = createOwnRequests((find) => {
    function onRequest(details: WebRequest.OnBeforeSendHeadersDetailsType): WebRequest.BlockingResponse {
      const own = find(details);
      if (!own || withoutScheme(own) !== withoutScheme(details)) return {};
      own.wasSent = true;
      const kept = details.requestHeaders?.filter(({ name }) => !isAmong(FORBIDDEN_HEADERS, name)) ?? [];
      const added = FORBIDDEN_HEADERS.map((name) => ({ name, value: toByteString(own.request.headers[name] ?? '') }));
      return { requestHeaders: [...kept, ...added.filter(({ value }) => value)] };
    }
    /** Also for a request that was aborted. This outlasts it, because `transfer` cancels its fetch before it settles. */
    function onResponse(details: WebRequest.OnHeadersReceivedDetailsType): WebRequest.BlockingResponse {
      if (!isOwnRequest(details)) return {};
      find(details)?.noteHeaders(details);
      return { responseHeaders: details.responseHeaders?.filter(({ name }) => isAmong(SHOWN_TO_FIREFOX, name)) };
    }
    return [
      listen(browser.webRequest.onBeforeSendHeaders, onRequest, OWN_REQUESTS, ['blocking', 'requestHeaders']),
      listen(browser.webRequest.onHeadersReceived, onResponse, OWN_REQUESTS, ['blocking', 'responseHeaders']),
    ];
  });

  return async (request, signal) => {
    const { answer, rawHeaders } = await withOwnRequest(request, (own) => own.send(signal));
    if ('fault' in answer || !rawHeaders) return { answer, rawHeaders };
    // The answer gets back the headers that were kept from Firefox, but for the one that `fetch` never shows.
    return { answer: { ...answer, headers: rawHeaders.filter(([name]) => name !== 'set-cookie') }, rawHeaders };
  };
}
