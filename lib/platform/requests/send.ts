/** The way of a request. Every one takes these steps, each once. */
import type { Environment, Gate } from '../../mediator/environment.ts';
import { ignore } from '../../shared/async/ignore.ts';
import { Failure } from '../../shared/diagnostics/failures.ts';
import type { Trace } from '../../shared/diagnostics/trace.ts';
import { followRedirects } from '../../shared/http/follow-redirects.ts';
import { TIMED_OUT, withinTimeLimit } from '../../shared/http/time-limit.ts';
import type { Answer } from '../../shared/protocol/responses.ts';
import { onTheWire } from '../../shared/protocol/urls.ts';
import type { WireRequest } from '../../shared/protocol/wire.ts';
import type { Profile } from '../../state/profile.ts';
import { type CookieJar, createStoreCookies } from '../cookies/index.ts';
import type { SiteAccess } from '../runtime/index.ts';
import type { Exchange } from './own-requests.ts';
import { limitingPictures } from './picture-limit.ts';
import { createRequestCookies, type RequestCookies } from './request-cookies.ts';

type NetworkParts = Pick<Environment, 'clock'> & { exchange: Exchange; siteAccess: SiteAccess };

export function createNetwork({ exchange, siteAccess, clock }: NetworkParts, jarOf: (profile: string) => CookieJar) {
  const storeCookies = createStoreCookies(clock.now);
  const whenFree = limitingPictures();

  /** Without `cookies` it is a raw send: it can neither read nor leave anything in the browser. */
  function send(cookies: RequestCookies | undefined, trace: Trace, gate: Gate, first: WireRequest, outer: AbortSignal) {
    async function sendOnce(request: WireRequest, signal: AbortSignal): Promise<Answer> {
      // 1. The gate, and the host permission.
      const refusal = await gate(request);
      if (refusal) {
        trace.fetch(request, {})({ ...refusal, detail: `Not sent. ${refusal.detail}` });
        // A picture's URL is account data, which the page's console must not get.
        if (request.resource === 'picture')
          trace.warn('url-left-out', `${trace.urlOf(request)}: ${refusal.detail}`, { logOnly: true });
        // Lets other calls go on between the refusals of a provider's thousands of pictures.
        return clock.sleep(0, signal).then(() => refusal);
      }
      signal.throwIfAborted();
      const url = onTheWire(request.url);
      if (!(await siteAccess.mayReach(url)))
        throw new Failure('permission-missing', `It may not reach ${new URL(url).origin}.`);

      // 2. The profile's cookies. They will go to the config's origin, so find out early whether that is blocked.
      if (request.resource === 'config') cookies?.areBlocked(url).catch(ignore);
      const picked = await cookies?.pick(url, request.cookies, signal);
      const headers = picked?.header ? { ...request.headers, Cookie: picked.header } : request.headers;

      // 3. The exchange, and what its answer does to the cookies. The log gets both ends.
      const record = trace.fetch(request, headers);
      try {
        const sent = { ...request, url, headers, withoutPassword: !cookies };
        const exchanged = await whenFree(sent, signal, () => exchange(sent, signal));
        if (!cookies) return Object.assign(exchanged.answer, { rawHeaders: exchanged.rawHeaders });
        const answer = picked ? await picked.receive(exchanged) : exchanged.answer;
        record(answer);
        return answer;
      } catch (error) {
        record(signal.reason === TIMED_OUT ? TIMED_OUT : { fault: 'unreachable', detail: 'It was cancelled.' });
        throw error;
      }
    }
    return withinTimeLimit(outer, (signal) => followRedirects(first, (hop) => sendOnce(hop, signal)));
  }

  return {
    sendRaw: send.bind(undefined, undefined),
    forProfile(profile: Profile, trace: Trace): Pick<Environment, 'sendThrough' | 'hasCookies'> {
      const cookies = createRequestCookies(jarOf(profile.id), { storeCookies, profile, trace, clock });
      return { sendThrough: send.bind(undefined, cookies, trace), hasCookies: cookies.hasAny };
    },
  };
}
