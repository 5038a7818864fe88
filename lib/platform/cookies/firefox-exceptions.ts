/**
 * Firefox shows extensions none of the user's cookie exceptions. But it attaches no cookie to a request for a blocked
 * site, and we can see that on a request which we then cancel. It looks up the host's name meanwhile, so ask only
 * just before a real request.
 */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { listenersInPlace } from '../runtime/index.ts';

const NEVER_BLOCKED = 'https://fedcm-mediator.invalid';
const NAME = 'fedcm-mediator-test';

/**
 * Whether Firefox would send the cookies of its default store. Exceptions are the same in all stores. Undefined if it
 * hides the request from us, as it does for its restricted domains.
 */
async function getsCookies(origin: string, path = `/${crypto.randomUUID()}`): Promise<boolean | undefined> {
  const seen: boolean[] = [];
  function cancel({ requestHeaders }: WebRequest.OnBeforeSendHeadersDetailsType): WebRequest.BlockingResponse {
    seen.push(requestHeaders?.some(({ name }) => name.toLowerCase() === 'cookie') ?? false);
    return { cancel: true };
  }
  const request = (credentials: RequestCredentials) =>
    fetch(origin + path, { credentials, cache: 'no-store', signal: AbortSignal.timeout(2000) }).catch(ignore);
  const filter = { urls: [`*://*${path}`] };
  browser.webRequest.onBeforeSendHeaders.addListener(cancel, filter, ['blocking', 'requestHeaders']);
  try {
    await listenersInPlace();
    // No request gets cookies until we have seen that we can cancel it.
    await request('omit');
    if (seen.length > 0) await request('include');
    return seen[1];
  } finally {
    browser.webRequest.onBeforeSendHeaders.removeListener(cancel);
  }
}

async function getsTestCookie(origin: string): Promise<boolean | undefined> {
  const path = `/${crypto.randomUUID()}`;
  const cookie = { url: origin + path, name: NAME, storeId: 'firefox-default' };
  // Under first-party isolation this fails, and no site would get cookies in this way.
  if (!(await browser.cookies.set({ ...cookie, path, value: '1', httpOnly: true }).catch(ignore))) return undefined;
  return getsCookies(origin, path).finally(() => browser.cookies.remove(cookie));
}

export async function isBlockedByException(url: string): Promise<boolean> {
  const { origin } = new URL(url);
  if ((await getsCookies(origin)) !== false) return false;
  // It may have had none to get, or some other setting may keep all cookies from our requests.
  return (await getsTestCookie(origin)) === false && (await getsTestCookie(NEVER_BLOCKED)) === true;
}
