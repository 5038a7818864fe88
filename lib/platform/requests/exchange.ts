/** One request with exactly the headers given, and its answer with the headers that `fetch` hides. */
import type { WebRequest } from 'webextension-polyfill';
import type { Answer } from '../../protocol/responses.ts';
import type { HeaderList, WireRequest } from '../../protocol/wire.ts';
import { ALL_SITES } from '../runtime/index.ts';

export interface Exchange {
  answer: Answer;
  /** Of a credentialed request that was answered, unless the browser failed to report them. */
  rawHeaders?: HeaderList;
}

/** `fetch` cannot set these. Each is set to the request's value, or removed if it has none. */
export const FORBIDDEN_HEADERS = ['Sec-Fetch-Dest', 'Sec-Fetch-Mode', 'Sec-Fetch-Site', 'Origin', 'Cookie'];
/** Firefox would remember these on disk, for private windows too. */
export const DROPPED_RESPONSE_HEADERS = ['Strict-Transport-Security', 'Alt-Svc'];

/** The narrowest filter that our own requests pass. */
export const OWN_REQUESTS: WebRequest.RequestFilter = { urls: [ALL_SITES], types: ['xmlhttprequest'], tabId: -1 };

/** How long the listeners for our own requests wait for a sign-in's next one. */
export const LINGER_MS = 250;

/**
 * What goes to `fetch`: the URL with a random fragment, which never goes on the wire, and the headers that it
 * can set. The rest are added to that one request alone. Matched by URL, they would dress a page's own fetch
 * as FedCM, or give one RP another's `Origin`.
 */
export function mark({ url, headers, ...request }: WireRequest): { marked: WireRequest; secret: string } {
  const secret = crypto.randomUUID();
  const allowed = Object.entries(headers).filter(([name]) => !FORBIDDEN_HEADERS.includes(name));
  return { secret, marked: { ...request, url: `${url}#${secret}`, headers: Object.fromEntries(allowed) } };
}
