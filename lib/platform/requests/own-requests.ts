/** Follows our own requests through `webRequest`. `fetch` hides `Set-Cookie`, a redirect's target, and why it failed. */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { createLease } from '../../shared/async/lease.ts';
import { within } from '../../shared/async/timers.ts';
import { transfer } from '../../shared/http/transfer.ts';
import { NEVER_SENT, networkFault } from '../../shared/protocol/network-errors.ts';
import type { Answer } from '../../shared/protocol/responses.ts';
import { withoutFragment } from '../../shared/protocol/urls.ts';
import type { HeaderList, WireRequest } from '../../shared/protocol/wire.ts';
import { ALL_SITES, IS_FIREFOX, isOwnRequest, listen, listenersInPlace, toHeaderList } from '../runtime/index.ts';

/** `rawHeaders` are those of a redirect or of a request with cookies, unless the browser failed to report them. */
export type Exchanged = { answer: Answer; rawHeaders?: HeaderList };
/** Sends one request with exactly the headers given. `withoutPassword` leaves out the user's HTTP password. */
export type Exchange = (
  request: WireRequest & { withoutPassword?: boolean },
  signal: AbortSignal,
) => Promise<Exchanged>;

/** `fetch` cannot set these. Each is set to the request's value, or removed if it has none. */
export const FORBIDDEN_HEADERS = ['Sec-Fetch-Dest', 'Sec-Fetch-Mode', 'Sec-Fetch-Site', 'Origin', 'Cookie'];
/** The narrowest filter that our own requests pass. */
export const OWN_REQUESTS: WebRequest.RequestFilter = { urls: [ALL_SITES], types: ['xmlhttprequest'], tabId: -1 };

/** The listeners slow pages' requests too. They stay only this long, so that a sign-in's next request finds them. */
const LINGER_MS = 250;
/** Firefox holds events back for up to 250 ms. A request that is refused before it starts has none. */
const ERROR_TIMEOUT_MS = 1500;
/** A request that was answered always has an event, and a sign-in may depend on it. So a busy browser gets long. */
const HEADERS_TIMEOUT_MS = 10_000;

/**
 * A request is marked with a random URL fragment, which never goes on the wire. A rule or listener adds the forbidden
 * headers to the one request that has it. If they matched the plain URL, a page's own fetch could get FedCM's headers,
 * or one RP's request another's `Origin`.
 */
export class OwnRequest {
  readonly secret = crypto.randomUUID();
  readonly request: WireRequest;
  readonly url: string;
  readonly started = Promise.withResolvers<void>();
  readonly answered = Promise.withResolvers<void>();
  readonly error = Promise.withResolvers<string>();
  wasSent = false;
  rawHeaders?: HeaderList;

  constructor(request: WireRequest) {
    this.request = request;
    this.url = `${request.url}#${this.secret}`;
  }

  noteHeaders({ responseHeaders }: WebRequest.OnHeadersReceivedDetailsType): undefined {
    this.rawHeaders = toHeaderList(responseHeaders);
    this.answered.resolve();
  }

  async send(signal: AbortSignal, init?: RequestInit): Promise<Exchanged> {
    const { request, url } = this;
    const allowed = Object.entries(request.headers).filter(([name]) => !FORBIDDEN_HEADERS.includes(name));
    const answer = await transfer({ ...request, url, headers: Object.fromEntries(allowed) }, signal, { init });
    const fault = 'fault' in answer ? answer.fault : undefined;
    if (fault === 'unreachable') {
      const error = await within(ERROR_TIMEOUT_MS, this.error.promise);
      return { answer: networkFault(error ?? (IS_FIREFOX && !this.wasSent ? NEVER_SENT : undefined)) };
    }
    // Chromium's event may come a little after the response itself.
    if (fault === 'redirected' || (!IS_FIREFOX && request.cookies !== 'none'))
      await within(HEADERS_TIMEOUT_MS, this.answered.promise);
    const { rawHeaders } = this;
    const location = fault === 'redirected' && rawHeaders?.find(([name]) => name === 'location');
    const target = location && URL.parse(location[1], url);
    return { answer: target ? { ...answer, location: withoutFragment(target.href) } : answer, rawHeaders };
  }
}

type Find = (details: { url: string; tabId: number }) => OwnRequest | undefined;

/** `listenMore` adds one browser's listeners, and returns the functions that remove them. */
export function createOwnRequests(listenMore: (find: Find) => (() => void)[]) {
  const open = new Map<string, OwnRequest>();
  const find: Find = (details) => (isOwnRequest(details) ? open.get(new URL(details.url).hash.slice(1)) : undefined);

  function onError(details: WebRequest.OnErrorOccurredDetailsType): void {
    find(details)?.error.resolve(details.error);
    find(details)?.answered.resolve();
  }
  /** The browser or another extension may redirect a request before it has had an answer. */
  function onRedirect(details: WebRequest.OnBeforeRedirectDetailsType): void {
    const own = find(details);
    if (own) own.rawHeaders ??= [['location', details.redirectUrl]];
    own?.answered.resolve();
  }
  const whileListening = createLease(async () => {
    const stops = [
      listen(browser.webRequest.onErrorOccurred, onError, OWN_REQUESTS),
      listen(browser.webRequest.onBeforeRedirect, onRedirect, OWN_REQUESTS),
      ...listenMore(find),
    ];
    // In Chromium, a request waits for its rule, and by then the browser has the listeners too.
    if (IS_FIREFOX) await listenersInPlace();
    return () => stops.map((stop) => stop());
  }, LINGER_MS);

  return <Result>(request: WireRequest, use: (own: OwnRequest) => Promise<Result>): Promise<Result> => {
    const own = new OwnRequest(request);
    open.set(own.secret, own);
    return whileListening(() => use(own)).finally(() => open.delete(own.secret));
  };
}
