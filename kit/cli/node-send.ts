/** The checker's requests, from Node. */
import { lookup } from 'node:dns';
import { get as getHttp } from 'node:http';
import { get as getHttps } from 'node:https';
import type { LookupFunction } from 'node:net';
import { Readable } from 'node:stream';
import { followingRedirects } from '../../lib/http/follow-redirects.ts';
import { transfer } from '../../lib/http/transfer.ts';
import { onTheWire } from '../../lib/protocol/urls.ts';
import { cookiePairs, type Send } from '../../lib/protocol/wire.ts';

const NO_BODY = [204, 205, 304];

/** Browsers resolve these names by themselves, and a system's resolver may not. */
const isUnderLocalhost = (url: string) => new URL(url).hostname.endsWith('.localhost');
const toLoopback: LookupFunction = (_, options, callback) => lookup('localhost', options, callback);

/** Node's `fetch` cannot send `Sec-Fetch-Mode: navigate`, without which a page may refuse a cross-site request. */
const navigate = (url: string, { headers, signal }: RequestInit) =>
  new Promise<Response>((resolve, reject) => {
    const options = {
      headers: { 'User-Agent': 'node', ...(headers as object) },
      signal: signal ?? undefined,
      ...(isUnderLocalhost(url) && { lookup: toLoopback }),
    };
    (url.startsWith('https:') ? getHttps : getHttp)(url, options, (message) => {
      const { statusCode: status = 200, headersDistinct } = message;
      try {
        const body = NO_BODY.includes(status) ? null : (Readable.toWeb(message) as ReadableStream);
        const pairs = Object.entries(headersDistinct).map(([name, values = []]): [string, string] => [
          name,
          values.join(', '),
        ]);
        resolve(new Response(body, { status, headers: pairs }));
      } catch (error) {
        reject(error);
      }
    }).on('error', reject);
  });

export const createNodeSend = (cookie?: string): Send =>
  followingRedirects(async (request, signal) => {
    const sent = request.cookies === 'none' ? undefined : cookie;
    const headers = sent ? { ...request.headers, Cookie: sent } : request.headers;
    // Node writes Sec-Fetch-Mode from `mode`, and has no CORS of its own to apply.
    const init = { mode: request.method === 'POST' ? 'cors' : 'no-cors' } as const;
    const send =
      request.resource === 'page' || (request.resource === 'well-known' && isUnderLocalhost(request.url))
        ? navigate
        : undefined;
    const answer = await transfer({ ...request, url: onTheWire(request.url), headers }, signal, { init, send });
    if (!('fault' in answer)) return { ...answer, cookiePairs: cookiePairs(sent, answer.headers) };
    if (answer.reason !== 'untrusted-certificate') return answer;
    return { ...answer, detail: `${answer.detail} For a private CA, set NODE_EXTRA_CA_CERTS to its PEM file.` };
  });
