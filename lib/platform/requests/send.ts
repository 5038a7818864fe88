import { ignore } from '../../shared/async/ignore.ts';
import { Failure } from '../../shared/diagnostics/failures.ts';
import { redactQuery } from '../../shared/diagnostics/redact.ts';
import type { Trace } from '../../shared/diagnostics/trace.ts';
import { TIMED_OUT } from '../../shared/http/time-limit.ts';
import type { CookieContext } from '../../shared/policy/cookies.ts';
import { siteHost } from '../../shared/policy/sites.ts';
import { clearsCookies } from '../../shared/protocol/login-headers.ts';
import type { Answer } from '../../shared/protocol/responses.ts';
import { onTheWire } from '../../shared/protocol/urls.ts';
import { cookiePairs, header, type Send, type WireRequest } from '../../shared/protocol/wire.ts';
import type { RawSend } from '../../tools/checker/raw-send.ts';
import type { StoreCookies } from '../cookies/index.ts';
import type { Exchange, ExchangeRequest } from './exchange.ts';
import { type CookieParts, cookiesFor, warnOfCookies } from './request-cookies.ts';

interface SendParts extends CookieParts {
  storeCookies: StoreCookies;
  /** Awaited once an answer has set or removed cookies. */
  onNewCookies(url: string): Promise<unknown>;
  exchange(request: ExchangeRequest, signal: AbortSignal): Promise<Exchange>;
  mayReach(url: string): Promise<boolean>;
}

const missingPermission = (url: string) =>
  new Failure('permission-missing', `It may not reach ${new URL(url).origin}.`);

/** It is given no cookie jar and no trace, so it can neither read nor leave anything in the browser. */
export const createRawSend =
  ({ exchange, mayReach }: Pick<SendParts, 'exchange' | 'mayReach'>): RawSend =>
  async (request, signal) => {
    const url = onTheWire(request.url);
    if (!(await mayReach(url))) throw missingPermission(url);
    const { answer, rawHeaders } = await exchange({ ...request, url, withoutPassword: true }, signal);
    return { ...answer, rawHeaders };
  };

/** Sends FedCM requests with the cookies of one profile, and applies what the answers do to those cookies. */
export function createSend(parts: SendParts, trace: Trace): Send {
  const { jar, storeCookies, onNewCookies, exchange, mayReach } = parts;

  async function sendAndStore(request: WireRequest, context: CookieContext | undefined, signal: AbortSignal) {
    const { answer, rawHeaders } = await exchange(request, signal);
    if (!context || ('fault' in answer && answer.fault !== 'redirected')) return answer;
    if (!rawHeaders) trace.add('note', 'The browser did not report the response headers, so any Set-Cookie is lost.');
    const headers = rawHeaders ?? [];
    const pairs = cookiePairs(request.headers.Cookie, headers);
    trace.noteCookies(pairs);
    warnOfCookies(trace, 'set-cookie-ignored', await storeCookies(jar, request.url, headers, context));
    if (clearsCookies(headers) || header({ headers }, 'set-cookie')) await onNewCookies(request.url);
    if (clearsCookies(headers)) trace.add('note', `Clear-Site-Data removed the cookies of ${siteHost(request.url)}.`);
    if ('fault' in answer) {
      trace.add('note', `The redirect leads to ${redactQuery(header({ headers }, 'location') ?? 'nowhere')}.`);
      return { ...answer, cookiePairs: pairs };
    }
    return { ...answer, headers: [...answer.headers, ...headers.filter(([name]) => name === 'set-cookie')] };
  }

  return async (request, signal): Promise<Answer> => {
    signal.throwIfAborted();
    const url = onTheWire(request.url);
    if (!(await mayReach(url))) throw missingPermission(url);
    // Requests with cookies will go to the config's origin. Find out now whether it is blocked, so they need not wait.
    if (request.resource === 'config') jar.areBlockedForRequest(url).catch(ignore);
    const cookies = await cookiesFor(parts, url, request.cookies, trace);
    warnOfCookies(trace, 'cookie-withheld', cookies?.withheld ?? []);

    const headers = cookies?.header ? { ...request.headers, Cookie: cookies.header } : request.headers;
    const record = trace.fetch(request, headers);
    try {
      const bare = await sendAndStore({ ...request, url, headers }, cookies?.context, signal);
      const allCookiesWithheld = cookies?.header === '' && cookies.withheld.length > 0;
      const answer =
        'fault' in bare
          ? bare
          : { ...bare, allCookiesWithheld, cookiePairs: cookiePairs(cookies?.header, bare.headers) };
      record(answer);
      return answer;
    } catch (error) {
      record(signal.reason === TIMED_OUT ? TIMED_OUT : { fault: 'unreachable', detail: 'It was cancelled.' });
      throw error;
    }
  };
}
