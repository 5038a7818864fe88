/** One request with exactly the headers given, and its answer with the headers that `fetch` hides. */
import type { WebRequest } from 'webextension-polyfill';
import type { Answer } from '../../shared/protocol/responses.ts';
import type { HeaderList, WireRequest } from '../../shared/protocol/wire.ts';
import { ALL_SITES } from '../runtime/index.ts';

export interface ExchangeRequest extends WireRequest {
  /** Leaves out the HTTP password that the user has given the browser for this host. */
  withoutPassword?: boolean;
}

export interface Exchange {
  answer: Answer;
  /** Of a credentialed request that was answered, unless the browser failed to report them. */
  rawHeaders?: HeaderList;
}

/** How one browser sends our requests. */
export interface Network {
  exchange(request: ExchangeRequest, signal: AbortSignal): Promise<Exchange>;
  /** Removes what a background that was killed had set up for its requests. */
  clearLeftovers(): Promise<void>;
}

/** `fetch` cannot set these. Each is set to the request's value, or removed if it has none. */
export const FORBIDDEN_HEADERS = ['Sec-Fetch-Dest', 'Sec-Fetch-Mode', 'Sec-Fetch-Site', 'Origin', 'Cookie'];

/** The narrowest filter that our own requests pass. */
export const OWN_REQUESTS: WebRequest.RequestFilter = { urls: [ALL_SITES], types: ['xmlhttprequest'], tabId: -1 };

/** The listeners for our own requests stay this long after the last, so that a sign-in's next request finds them. */
export const LINGER_MS = 250;

/**
 * Marks a request with a random URL fragment, which never goes on the wire, and leaves it only the headers that
 * `fetch` can set. A rule or listener adds the others to the one request that has this fragment. If it matched
 * the plain URL, a page's own fetch could get FedCM's headers, or one RP's request another's `Origin`.
 */
export function mark({ url, headers, ...request }: WireRequest): { marked: WireRequest; secret: string } {
  const secret = crypto.randomUUID();
  const allowed = Object.entries(headers).filter(([name]) => !FORBIDDEN_HEADERS.includes(name));
  return { secret, marked: { ...request, url: `${url}#${secret}`, headers: Object.fromEntries(allowed) } };
}
