/** The checker's requests, from Node. */

import { followRedirects } from '../../lib/shared/http/follow-redirects.ts';
import { withinTimeLimit } from '../../lib/shared/http/time-limit.ts';
import { transfer } from '../../lib/shared/http/transfer.ts';
import type { Answer } from '../../lib/shared/protocol/responses.ts';
import { onTheWire } from '../../lib/shared/protocol/urls.ts';
import { cookiePairs, type HeaderList, header, type WireRequest } from '../../lib/shared/protocol/wire.ts';
import type { RawSend } from '../../lib/tools/checker/raw-send.ts';
import { nodeRequest } from './node-request.ts';

function complete(answer: Answer, sent: string | undefined, headers: HeaderList): Answer {
  if (!('fault' in answer)) return { ...answer, cookiePairs: cookiePairs(sent, headers) };
  if (answer.fault === 'redirected')
    return { ...answer, location: header({ headers }, 'location'), cookiePairs: cookiePairs(sent, headers) };
  if (answer.reason !== 'untrusted-certificate') return answer;
  return { ...answer, detail: `${answer.detail} For a private CA, set NODE_EXTRA_CA_CERTS to its PEM file.` };
}

async function sendOnce(request: WireRequest, signal: AbortSignal, cookie?: string) {
  const sent = request.cookies === 'none' ? undefined : cookie;
  const headers = sent ? { ...request.headers, Cookie: sent } : request.headers;
  let rawHeaders: HeaderList = [];
  const answer = await transfer({ ...request, url: onTheWire(request.url), headers }, signal, {
    async send(url, init) {
      const result = await nodeRequest(url, init);
      rawHeaders = result.rawHeaders;
      return result.response;
    },
  });
  return { ...complete(answer, sent, rawHeaders), rawHeaders };
}

/** `cookie` goes with every request that takes cookies. */
export const createNodeSend =
  (cookie?: string): RawSend =>
  (request, signal) =>
    withinTimeLimit(signal, (inTime) => followRedirects(request, (hop) => sendOnce(hop, inTime, cookie)));
