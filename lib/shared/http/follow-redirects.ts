/** Redirects are followed here and not by `fetch`, so that each hop is a request that `send` may refuse. */
import type { Answer } from '../protocol/responses.ts';
import { isPotentiallyTrustworthy, parseLink } from '../protocol/urls.ts';
import type { Send, TransportFault, WireRequest } from '../protocol/wire.ts';
import { TIMED_OUT, withinTimeLimit } from './time-limit.ts';

/** https://fetch.spec.whatwg.org/#http-redirect-fetch */
const MAX_REDIRECTS = 20;

const badRedirect = (detail: string): TransportFault => ({ fault: 'redirected', detail });

async function follow(send: Send, request: WireRequest, signal: AbortSignal): Promise<Answer> {
  let { url } = request;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const isRedirected = redirects > 0;
    const answer = await send({ ...request, url, isRedirected }, signal);
    if (!('fault' in answer)) {
      const isInsecure = isRedirected && !isPotentiallyTrustworthy(new URL(url));
      return isInsecure ? badRedirect(`It was redirected to ${new URL(url).origin}, which is insecure.`) : answer;
    }
    if (answer.fault !== 'redirected') return answer;
    const target = parseLink(answer.location, url);
    if (!target) return badRedirect('The redirect does not lead to an http or https URL.');
    url = target;
  }
  return badRedirect(`It was redirected more than ${MAX_REDIRECTS} times.`);
}

/** `send` makes one request and follows no redirect. The result follows them for the requests that ask for it. */
export const followingRedirects =
  (send: Send): Send =>
  async (request, signal) => {
    if (!request.followRedirects) return send(request, signal);
    // All hops together get the time of one fetch.
    return (await withinTimeLimit(signal, (limited) => follow(send, request, limited))) ?? TIMED_OUT;
  };
