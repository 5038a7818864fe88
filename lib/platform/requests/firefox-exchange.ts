/**
 * Firefox's exchange, by blocking `webRequest` listeners. Its `declarativeNetRequest` would do too, but once
 * used it is tried on every page's requests until Firefox quits.
 */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { createLease } from '../../shared/async/lease.ts';
import { transfer } from '../../shared/http/transfer.ts';
import { toByteString } from '../../shared/protocol/byte-strings.ts';
import type { Answer } from '../../shared/protocol/responses.ts';
import { type HeaderList, header, type WireRequest } from '../../shared/protocol/wire.ts';
import { isOwnRequest, listenersInPlace, toHeaderList } from '../runtime/index.ts';
import { type Exchange, FORBIDDEN_HEADERS, LINGER_MS, mark, type Network, OWN_REQUESTS } from './exchange.ts';
import { createFaultDetails } from './fault-details.ts';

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

interface Pending {
  request: WireRequest;
  wasSent: boolean;
  rawHeaders?: HeaderList;
}

/** The marked URL without its scheme, since Firefox may change `http` to `https` on the way. */
const keyOf = ({ url }: { url: string }) => url.slice(url.indexOf(':'));

const isAmong = (names: string[], name: string) => names.some((other) => other.toLowerCase() === name.toLowerCase());

/** Gives an answer back the headers that were kept from Firefox, but for the one that `fetch` never shows. */
function withAllHeaders(answer: Answer, rawHeaders: HeaderList | undefined): Answer {
  if ('fault' in answer || !rawHeaders) return answer;
  return { ...answer, headers: rawHeaders.filter(([name]) => name !== 'set-cookie') };
}

export function createFirefoxNetwork(): Network {
  const faults = createFaultDetails();
  const pending = new Map<string, Pending>();

  function onRequest(details: WebRequest.OnBeforeSendHeadersDetailsType): WebRequest.BlockingResponse {
    const own = isOwnRequest(details) ? pending.get(keyOf(details)) : undefined;
    if (!own) return {};
    own.wasSent = true;
    const kept = details.requestHeaders?.filter(({ name }) => !isAmong(FORBIDDEN_HEADERS, name)) ?? [];
    const added = FORBIDDEN_HEADERS.map((name) => ({ name, value: toByteString(own.request.headers[name] ?? '') }));
    return { requestHeaders: [...kept, ...added.filter(({ value }) => value)] };
  }

  /** Also for a request that was aborted, and is no longer pending. */
  function onResponse(details: WebRequest.OnHeadersReceivedDetailsType): WebRequest.BlockingResponse {
    if (!isOwnRequest(details)) return {};
    const own = pending.get(keyOf(details));
    if (own) own.rawHeaders = toHeaderList(details.responseHeaders);
    return { responseHeaders: details.responseHeaders?.filter(({ name }) => isAmong(SHOWN_TO_FIREFOX, name)) };
  }

  /**
   * The listeners are there only while we send, since the fetches of pages' workers must wait for them too. They
   * outlast every request, because `transfer` cancels its fetch before it settles.
   */
  const withListeners = createLease(
    () => {
      browser.webRequest.onBeforeSendHeaders.addListener(onRequest, OWN_REQUESTS, ['blocking', 'requestHeaders']);
      browser.webRequest.onHeadersReceived.addListener(onResponse, OWN_REQUESTS, ['blocking', 'responseHeaders']);
      return listenersInPlace();
    },
    () => {
      browser.webRequest.onBeforeSendHeaders.removeListener(onRequest);
      browser.webRequest.onHeadersReceived.removeListener(onResponse);
    },
    LINGER_MS,
  );

  function exchange(request: WireRequest, signal: AbortSignal): Promise<Exchange> {
    const { marked } = mark(request);
    const own: Pending = { request, wasSent: false };
    pending.set(keyOf(marked), own);
    const seen = () => ({ wasSent: own.wasSent, location: header({ headers: own.rawHeaders ?? [] }, 'location') });
    return withListeners(async () => {
      const answer = await faults.explain(marked, () => transfer(marked, signal), seen);
      return { answer: withAllHeaders(answer, own.rawHeaders), rawHeaders: own.rawHeaders };
    }).finally(() => pending.delete(keyOf(marked)));
  }

  return {
    exchange: (request, signal) => faults.withListeners(() => exchange(request, signal)),
    // Listeners go with the background that added them.
    clearLeftovers: async () => {},
  };
}
