/** Firefox only: a request of ours that a blocking listener cancels before it reaches the network. */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { isOwnRequest, listenersInPlace } from '../runtime/index.ts';

const NOWHERE = 'https://fedcm-mediator.invalid';

/** Resolves to what the listener was told, if it was called. Firefox may look up the host's name before that. */
export async function probe(origin = NOWHERE): Promise<WebRequest.OnBeforeRequestDetailsType | undefined> {
  const path = `/${crypto.randomUUID()}`;
  let seen: WebRequest.OnBeforeRequestDetailsType | undefined;
  function cancel(details: WebRequest.OnBeforeRequestDetailsType): WebRequest.BlockingResponse {
    if (isOwnRequest(details)) seen = details;
    return { cancel: true };
  }
  // Added only for the moment, since Firefox tries its filter on every page's requests.
  browser.webRequest.onBeforeRequest.addListener(cancel, { urls: [`*://*${path}`] }, ['blocking']);
  try {
    await listenersInPlace();
    const init = { credentials: 'omit', cache: 'no-store', signal: AbortSignal.timeout(2000) } as const;
    await fetch(origin + path, init).catch(ignore);
    return seen;
  } finally {
    browser.webRequest.onBeforeRequest.removeListener(cancel);
  }
}
