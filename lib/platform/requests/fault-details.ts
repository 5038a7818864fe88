/** `fetch` says neither why a connection failed nor where a redirect leads. `webRequest` does. */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { createLease } from '../../async/lease.ts';
import { within } from '../../async/timers.ts';
import { transfer } from '../../http/transfer.ts';
import { NEVER_SENT, networkFault } from '../../protocol/network-errors.ts';
import type { Answer } from '../../protocol/responses.ts';
import { withoutFragment } from '../../protocol/urls.ts';
import type { WireRequest } from '../../protocol/wire.ts';
import { isOwnRequest } from '../runtime/index.ts';
import { LINGER_MS, OWN_REQUESTS } from './exchange.ts';

/** Firefox holds events back for up to 250 ms. A request that is refused before it starts has none. */
const EVENT_TIMEOUT_MS = 1500;

interface Watched {
  /** The browser's id, which a redirect keeps. */
  id?: string;
  error: PromiseWithResolvers<string>;
  location: PromiseWithResolvers<string>;
}

interface Options {
  init?: RequestInit;
  /** What blocking listeners have seen of the request, in a browser that has them. */
  seen?(): { wasSent: boolean; location?: string };
}

export function createFaultDetails() {
  /** By the fragment that marks the request. */
  const watched = new Map<string, Watched>();

  function find(details: { url: string; requestId: string; tabId: number }): Watched | undefined {
    if (!isOwnRequest(details)) return undefined;
    return watched.get(new URL(details.url).hash) ?? [...watched.values()].find(({ id }) => id === details.requestId);
  }

  const onError = (details: WebRequest.OnErrorOccurredDetailsType) => find(details)?.error.resolve(details.error);

  function onRedirect(details: WebRequest.OnBeforeRedirectDetailsType): void {
    const own = find(details);
    if (own) own.id = details.requestId;
    own?.location.resolve(withoutFragment(details.redirectUrl));
  }

  /**
   * This does not wait until the listeners are in force. Wrap it around the step that sets up the request's
   * headers: that step waits for the browser, which by then has these listeners too.
   */
  const withListeners = createLease(
    () => {
      browser.webRequest.onErrorOccurred.addListener(onError, OWN_REQUESTS);
      browser.webRequest.onBeforeRedirect.addListener(onRedirect, OWN_REQUESTS);
    },
    () => {
      browser.webRequest.onErrorOccurred.removeListener(onError);
      browser.webRequest.onBeforeRedirect.removeListener(onRedirect);
    },
    LINGER_MS,
  );

  /** Like `transfer`, but a fault carries the network error or the redirect's target. For use inside `withListeners`. */
  async function transferExplained(
    marked: WireRequest,
    signal: AbortSignal,
    { init, seen }: Options = {},
  ): Promise<Answer> {
    const { hash } = new URL(marked.url);
    const own: Watched = { error: Promise.withResolvers(), location: Promise.withResolvers() };
    watched.set(hash, own);
    try {
      const answer = await transfer(marked, signal, { init });
      if (!('fault' in answer)) return answer;
      if (answer.fault === 'unreachable') {
        const error = await within(EVENT_TIMEOUT_MS, own.error.promise);
        return networkFault(error ?? (seen?.().wasSent === false ? NEVER_SENT : undefined));
      }
      if (answer.fault !== 'redirected' || marked.followRedirects) return answer;
      return { ...answer, location: seen?.().location ?? (await within(EVENT_TIMEOUT_MS, own.location.promise)) };
    } finally {
      watched.delete(hash);
    }
  }

  return { withListeners, transfer: transferExplained };
}
