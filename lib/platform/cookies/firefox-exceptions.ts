/**
 * Firefox shows extensions none of the user's cookie exceptions. But it attaches no cookie to a request for a blocked
 * site, and we can see that on a request which we then cancel. It looks up the host's name meanwhile, so ask only
 * just before a real request.
 */
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { NOWHERE, probe } from '../runtime/index.ts';

const NAME = 'fedcm-mediator-test';

/**
 * Whether Firefox would send the cookies of its default store. Exceptions are the same in all stores. Undefined if it
 * hides the request from us, as it does for its restricted domains.
 */
async function getsCookies(origin: string, path?: string): Promise<boolean | undefined> {
  // No request gets cookies until we have seen that we can cancel it.
  const seen = (await probe(origin, path, 'omit')) && (await probe(origin, path, 'include'));
  return seen?.requestHeaders?.some(({ name }) => name.toLowerCase() === 'cookie');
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
  return (await getsTestCookie(origin)) === false && (await getsTestCookie(NOWHERE)) === true;
}
