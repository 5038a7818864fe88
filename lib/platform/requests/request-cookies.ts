/** Which of a profile's cookies go with a request, and what its answer does to them. The log names those left out. */
import type { Environment } from '../../mediator/environment.ts';
import { redactQuery } from '../../shared/diagnostics/redact.ts';
import { type CookieContext, crossSiteRefusal, selectCookies } from '../../shared/policy/cookies.ts';
import { siteHost } from '../../shared/policy/sites.ts';
import { clearsCookies } from '../../shared/protocol/login-headers.ts';
import type { Answer } from '../../shared/protocol/responses.ts';
import { cookiePairs, header } from '../../shared/protocol/wire.ts';
import { type CookieJar, isSitesOwn, type StoreCookies } from '../cookies/index.ts';
import type { Exchanged } from './own-requests.ts';

type Parts = Pick<Environment, 'profile' | 'trace' | 'clock'> & { storeCookies: StoreCookies };

export function createRequestCookies(jar: CookieJar, { storeCookies, profile, trace, clock }: Parts) {
  function warnOf(code: 'cookie-withheld' | 'set-cookie-ignored', cookies: { name: string; reason: string }[]): void {
    for (const { name, reason } of cookies) trace.warn(code, `"${name}": ${reason}.`, { logOnly: true });
  }
  const noteBlock = (url: string) => void trace.warn('cookies-blocked', new URL(url).origin, { logOnly: true });

  /** Undefined for a request that neither sends nor stores cookies. */
  async function pick(url: string, context: CookieContext | 'none', signal: AbortSignal) {
    if (context === 'none') return undefined;
    const isBlocked = await jar.areBlockedForRequest(url);
    if (!isBlocked) await jar.renewBound(url, signal);
    const found = await jar.matching(url);
    // The provider knows those that are withheld too, and may repeat one.
    trace.noteCookies(found.map(({ name, value }) => `${name}=${value}`));
    if (isBlocked) return noteBlock(url);
    const { header: sent, withheld } = selectCookies(found, new URL(url), context, clock.now());
    warnOf('cookie-withheld', withheld);

    const receive = async ({ answer, rawHeaders }: Exchanged): Promise<Answer> => {
      if ('fault' in answer && answer.fault !== 'redirected') return answer;
      if (!rawHeaders) trace.add('note', 'The browser did not report the response headers, so any Set-Cookie is lost.');
      const headers = rawHeaders ?? [];
      const [pairs, lines] = [cookiePairs(sent, headers), headers.filter(([name]) => name === 'set-cookie')];
      trace.noteCookies(pairs);
      warnOf('set-cookie-ignored', await storeCookies(jar, url, headers, context));
      // If the answer took the provider's last cookie and we saw that only later, its call would leave the log.
      if (clearsCookies(headers) || lines.length > 0) await profile.getLoginStatus(new URL(url).origin);
      if (clearsCookies(headers)) trace.add('note', `Clear-Site-Data removed the cookies of ${siteHost(url)}.`);
      if ('fault' in answer) {
        trace.add('note', `The redirect leads to ${redactQuery(header({ headers }, 'location') ?? 'nowhere')}.`);
        return { ...answer, cookiePairs: pairs };
      }
      const allCookiesWithheld = sent === '' && withheld.length > 0;
      return { ...answer, headers: [...answer.headers, ...lines], cookiePairs: pairs, allCookiesWithheld };
    };
    return { header: sent, receive };
  }

  /** Whether a request to some path on the origin of `url` would carry a cookie. */
  async function hasAny(url: string, context: CookieContext): Promise<boolean> {
    const [isBlocked, found] = await Promise.all([jar.areBlocked(url), jar.ofHost(url)]);
    if (isBlocked) return noteBlock(url) ?? false;
    const live = found.filter((cookie) => isSitesOwn(cookie, clock.now()));
    const withheld = live.flatMap(({ name, sameSite }) => {
      const reason = crossSiteRefusal(sameSite, context);
      return reason ? { name, reason } : [];
    });
    warnOf('cookie-withheld', withheld);
    return withheld.length < live.length;
  }

  return { pick, hasAny, areBlocked: (url: string) => jar.areBlockedForRequest(url) };
}

export type RequestCookies = ReturnType<typeof createRequestCookies>;
