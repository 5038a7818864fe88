/** Which of a profile's cookies go with a request. The log names those that do not. */
import type { Trace } from '../../shared/diagnostics/trace.ts';
import { type CookieContext, crossSiteRefusal, selectCookies } from '../../shared/policy/cookies.ts';
import { type CookieJar, isSitesOwn } from '../cookies/index.ts';

export interface CookieParts {
  jar: CookieJar;
  now(): number;
}

type Listed = { name: string; reason: string }[];

export function warnOfCookies(trace: Trace, code: 'cookie-withheld' | 'set-cookie-ignored', cookies: Listed): void {
  for (const { name, reason } of cookies) trace.warn(code, `"${name}": ${reason}.`, { logOnly: true });
}

function noteBlock(url: string, trace: Trace): void {
  trace.warn('cookies-blocked', new URL(url).origin, { logOnly: true });
}

/** Undefined for a request that neither sends nor stores cookies. */
export async function cookiesFor(
  { jar, now }: CookieParts,
  url: string,
  context: CookieContext | 'none',
  trace: Trace,
) {
  if (context === 'none') return undefined;
  const [isBlocked, found] = await Promise.all([jar.areBlockedForRequest(url), jar.matching(url)]);
  if (isBlocked) noteBlock(url, trace);
  // The provider knows those that are withheld too, and may repeat one.
  trace.noteCookies(found.map(({ name, value }) => `${name}=${value}`));
  return isBlocked ? undefined : { context, ...selectCookies(found, new URL(url), context, now()) };
}

/** Whether a request to some path on the origin of `url` would carry a cookie. */
export const createCookieCheck =
  ({ jar, now }: CookieParts, trace: Trace) =>
  async (url: string, context: CookieContext): Promise<boolean> => {
    const [isBlocked, found] = await Promise.all([jar.areBlocked(url), jar.ofHost(url)]);
    if (isBlocked) {
      noteBlock(url, trace);
      return false;
    }
    const live = found.filter((cookie) => isSitesOwn(cookie, now()));
    const withheld = live.flatMap(({ name, sameSite }) => {
      const reason = crossSiteRefusal(sameSite, context);
      return reason ? { name, reason } : [];
    });
    warnOfCookies(trace, 'cookie-withheld', withheld);
    return withheld.length < live.length;
  };
