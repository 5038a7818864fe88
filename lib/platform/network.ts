import { Failure } from '../diagnostics/failures.ts';
import { redactQuery } from '../diagnostics/redact.ts';
import type { Trace } from '../diagnostics/trace.ts';
import { acceptSetCookie, type CookieContext, selectCookies } from '../policy/cookies.ts';
import type { Answer } from '../protocol/responses.ts';
import { withoutFragment } from '../protocol/urls.ts';
import { type HeaderList, header, type Send, type WireRequest } from '../protocol/wire.ts';
import { CookieJar } from './cookie-jar.ts';
import { withHeaderRule } from './header-rules.ts';
import { watchRawHeaders } from './raw-headers.ts';
import { mayReach } from './site-access.ts';
import { transfer } from './transfer.ts';

/** Sends FedCM requests with the cookies of one profile. */
export function createSend(profile: string, trace: Trace): Send {
  const jar = new CookieJar(profile);
  const warnOf = (code: 'cookie-withheld' | 'set-cookie-ignored', name: string, reason: string) =>
    trace.warn(code, `"${name}": ${reason}.`, { logOnly: true });

  async function storeCookies(url: string, headers: HeaderList, context: CookieContext) {
    for (const [name, line] of headers) {
      if (name !== 'set-cookie') continue;
      const cookie = acceptSetCookie(line, new URL(url), context, Date.now());
      if ('reason' in cookie) warnOf('set-cookie-ignored', cookie.name, cookie.reason);
      else if (!(await jar.store(url, cookie))) warnOf('set-cookie-ignored', cookie.name, 'the browser refused it');
    }
  }

  async function transferWithCookies(
    request: WireRequest,
    context: CookieContext,
    signal: AbortSignal,
  ): Promise<Answer> {
    const raw = watchRawHeaders(request.url);
    try {
      const answer = await transfer(request, signal);
      if ('fault' in answer && answer.fault !== 'redirected') return answer;
      const seen = await raw.read();
      if (!seen) trace.add('note', 'The browser did not report the response headers, so any Set-Cookie is lost.');
      const headers = seen ?? [];
      await storeCookies(withoutFragment(request.url), headers, context);
      if ('fault' in answer) {
        trace.add('note', `The redirect leads to ${redactQuery(header({ headers }, 'location') ?? 'nowhere')}.`);
        return answer;
      }
      return { ...answer, headers: [...answer.headers, ...headers.filter(([name]) => name === 'set-cookie')] };
    } finally {
      raw.stop();
    }
  }

  return async (request, signal) => {
    signal.throwIfAborted();
    const url = withoutFragment(request.url);
    const context = request.cookies === 'none' ? undefined : request.cookies;
    const [allowed, cookies] = await Promise.all([
      mayReach(url),
      context && jar.matching(url).then((found) => selectCookies(found, context)),
    ]);
    if (!allowed) throw new Failure('permission-missing', `It may not reach ${new URL(url).origin}.`);
    for (const { name, reason } of cookies?.withheld ?? []) warnOf('cookie-withheld', name, reason);

    const headers = cookies?.header ? { ...request.headers, Cookie: cookies.header } : request.headers;
    const record = trace.fetch(request, headers);
    try {
      const answer = await withHeaderRule(url, headers, request.followRedirects, (markedUrl) => {
        const marked = { ...request, url: markedUrl };
        return context ? transferWithCookies(marked, context, signal) : transfer(marked, signal);
      });
      record(answer);
      const allCookiesWithheld = cookies?.header === '' && cookies.withheld.length > 0;
      return 'fault' in answer ? answer : { ...answer, allCookiesWithheld };
    } catch (error) {
      record({ fault: 'unreachable', detail: 'It was cancelled.' });
      throw error;
    }
  };
}
