/** `fetch` says neither why a connection failed nor where a redirect leads. `webRequest` does. */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { createLease } from '../../shared/async/lease.ts';
import { within } from '../../shared/async/timers.ts';
import { NEVER_SENT, networkFault } from '../../shared/protocol/network-errors.ts';
import type { Answer } from '../../shared/protocol/responses.ts';
import { withoutFragment } from '../../shared/protocol/urls.ts';
import type { WireRequest } from '../../shared/protocol/wire.ts';
import { isOwnRequest } from '../runtime/index.ts';
import { LINGER_MS, OWN_REQUESTS } from './exchange.ts';

/** Firefox holds events back for up to 250 ms. A request that is refused before it starts has none. */
const ERROR_TIMEOUT_MS = 1500;
/** A request that was answered always has an event, and a sign-in may depend on it. So a busy browser gets long. */
const LOCATION_TIMEOUT_MS = 10_000;

interface Watched {
  error: PromiseWithResolvers<string>;
  /** Undefined if the answer names no target. */
  location: PromiseWithResolvers<string | undefined>;
}

/** What blocking listeners have seen of a request, in a browser that has them. */
type Seen = () => { wasSent: boolean; location?: string };

export function createFaultDetails() {
  /** By the fragment that marks the request. */
  const watched = new Map<string, Watched>();
  const find = (details: { url: string; tabId: number }) =>
    isOwnRequest(details) ? watched.get(new URL(details.url).hash) : undefined;

  function onError(details: WebRequest.OnErrorOccurredDetailsType): void {
    find(details)?.error.resolve(details.error);
    find(details)?.location.resolve(undefined);
  }
  const onRedirect = (details: WebRequest.OnBeforeRedirectDetailsType) =>
    find(details)?.location.resolve(details.redirectUrl);
  const onResponse = (details: WebRequest.OnResponseStartedDetailsType) => find(details)?.location.resolve(undefined);

  /**
   * This does not wait until the listeners are in force. Wrap it around the step that sets up the request's
   * headers: that step waits for the browser, which by then has these listeners too.
   */
  const withListeners = createLease(
    () => {
      browser.webRequest.onErrorOccurred.addListener(onError, OWN_REQUESTS);
      browser.webRequest.onBeforeRedirect.addListener(onRedirect, OWN_REQUESTS);
      browser.webRequest.onResponseStarted.addListener(onResponse, OWN_REQUESTS);
    },
    () => {
      browser.webRequest.onErrorOccurred.removeListener(onError);
      browser.webRequest.onBeforeRedirect.removeListener(onRedirect);
      browser.webRequest.onResponseStarted.removeListener(onResponse);
    },
    LINGER_MS,
  );

  /** Runs `send`, and adds the network error or the redirect's target to a fault. For use inside `withListeners`. */
  async function explain(marked: WireRequest, send: () => Promise<Answer>, seen?: Seen): Promise<Answer> {
    const { hash } = new URL(marked.url);
    const own: Watched = { error: Promise.withResolvers(), location: Promise.withResolvers() };
    watched.set(hash, own);
    try {
      const answer = await send();
      if (!('fault' in answer)) return answer;
      if (answer.fault === 'unreachable') {
        const error = await within(ERROR_TIMEOUT_MS, own.error.promise);
        return networkFault(error ?? (seen?.().wasSent === false ? NEVER_SENT : undefined));
      }
      if (answer.fault !== 'redirected') return answer;
      const location = seen?.().location ?? (await within(LOCATION_TIMEOUT_MS, own.location.promise));
      const target = location === undefined ? null : URL.parse(location, marked.url);
      return { ...answer, location: target ? withoutFragment(target.href) : undefined };
    } finally {
      watched.delete(hash);
    }
  }

  return { withListeners, explain };
}
