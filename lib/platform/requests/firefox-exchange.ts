/**
 * Firefox's exchange, by blocking `webRequest` listeners. Its `declarativeNetRequest` would do too, but once
 * used it is tried on every page's requests until Firefox quits.
 */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { createLease } from '../../async/lease.ts';
import { toByteString } from '../../protocol/byte-strings.ts';
import { type HeaderList, header, type WireRequest } from '../../protocol/wire.ts';
import { isOwnRequest, listenersInPlace, toHeaderList } from '../runtime/index.ts';
import {
  DROPPED_RESPONSE_HEADERS,
  type Exchange,
  FORBIDDEN_HEADERS,
  LINGER_MS,
  mark,
  type Network,
  OWN_REQUESTS,
} from './exchange.ts';
import { createFaultDetails } from './fault-details.ts';

interface Pending {
  request: WireRequest;
  markedUrl: string;
  /** The browser's id, which a redirect keeps. */
  id?: string;
  rawHeaders?: HeaderList;
}

const without = (names: string[], headers: WebRequest.HttpHeaders = []) =>
  headers.filter(({ name }) => !names.some((other) => other.toLowerCase() === name.toLowerCase()));

export function createFirefoxNetwork(): Network {
  const faults = createFaultDetails();
  const pending = new Set<Pending>();

  function find(details: { url: string; requestId: string; tabId: number }): Pending | undefined {
    if (!isOwnRequest(details)) return undefined;
    return [...pending].find(
      ({ request, markedUrl, id }) =>
        details.url === markedUrl || (request.followRedirects && details.requestId === id),
    );
  }

  function onRequest(details: WebRequest.OnBeforeSendHeadersDetailsType): WebRequest.BlockingResponse {
    const own = find(details);
    if (!own) return {};
    own.id = details.requestId;
    const added = FORBIDDEN_HEADERS.map((name) => ({ name, value: toByteString(own.request.headers[name] ?? '') }));
    return {
      requestHeaders: [...without(FORBIDDEN_HEADERS, details.requestHeaders), ...added.filter(({ value }) => value)],
    };
  }

  function onResponse(details: WebRequest.OnHeadersReceivedDetailsType): WebRequest.BlockingResponse {
    if (!isOwnRequest(details)) return {};
    const own = find(details);
    if (own) own.rawHeaders = toHeaderList(details.responseHeaders);
    return { responseHeaders: without(DROPPED_RESPONSE_HEADERS, details.responseHeaders) };
  }

  /** The listeners are there only while we send, since the fetches of pages' workers must wait for them too. */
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
    const own: Pending = { request, markedUrl: marked.url };
    pending.add(own);
    const seen = () => ({
      wasSent: own.id !== undefined,
      location: header({ headers: own.rawHeaders ?? [] }, 'location'),
    });
    return withListeners(async () => ({
      answer: await faults.transfer(marked, signal, { seen }),
      rawHeaders: own.rawHeaders,
    })).finally(() => pending.delete(own));
  }

  return {
    exchange: (request, signal) => faults.withListeners(() => exchange(request, signal)),
    // Listeners go with the background that added them.
    clearLeftovers: async () => {},
  };
}
