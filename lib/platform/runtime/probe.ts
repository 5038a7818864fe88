/** Firefox only: a request of ours that a blocking listener cancels before it reaches the network. */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { listen, listenersInPlace } from './events.ts';
import { isOwnRequest } from './senders.ts';

export const NOWHERE = 'https://fedcm-mediator.invalid';

type Seen = Pick<WebRequest.OnBeforeSendHeadersDetailsType, 'tabId' | 'originUrl' | 'requestHeaders'>;

/**
 * Resolves to what the listener was told, if it was called. With `credentials`, the request is cancelled later, once it
 * has its headers. Firefox may look up the host's name first.
 */
export async function probe(origin = NOWHERE, path = `/${crypto.randomUUID()}`, credentials?: RequestCredentials) {
  let seen: Seen | undefined;
  function cancel(details: Seen): WebRequest.BlockingResponse {
    if (isOwnRequest(details)) seen = details;
    return { cancel: true };
  }
  // Added only for the moment, since Firefox tries its filter on every page's requests.
  const filter = { urls: [`*://*${path}`] };
  const stop = credentials
    ? listen(browser.webRequest.onBeforeSendHeaders, cancel, filter, ['blocking', 'requestHeaders'])
    : listen(browser.webRequest.onBeforeRequest, cancel, filter, ['blocking']);
  const init = { credentials: credentials ?? 'omit', cache: 'no-store', signal: AbortSignal.timeout(2000) } as const;
  await listenersInPlace()
    .then(() => fetch(origin + path, init))
    .catch(ignore);
  stop();
  return seen;
}
