/** Redirects are followed here and not by `fetch`, so that each hop is a request that `send` may refuse. */
import type { Answer } from '../protocol/responses.ts';
import { isPotentiallyTrustworthy, parseLink } from '../protocol/urls.ts';
import type { TransportFault, WireRequest } from '../protocol/wire.ts';

/** https://fetch.spec.whatwg.org/#http-redirect-fetch */
const MAX_REDIRECTS = 20;

const badRedirect = (detail: string): TransportFault => ({ fault: 'redirected', detail });

/** `send` makes one request. Only the requests that ask for it have their redirects followed. */
export async function followRedirects(request: WireRequest, send: (hop: WireRequest) => Promise<Answer>) {
  if (!request.followRedirects) return send(request);
  let { url } = request;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const isRedirected = redirects > 0;
    const answer = await send({ ...request, url, isRedirected });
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
