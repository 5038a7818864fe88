/**
 * One HTTP request from Node, as a browser makes it. Node's `fetch` will not do: it overwrites `Sec-Fetch-Mode`, and
 * asks the system's resolver for names that a browser resolves by itself.
 */
import { type IncomingMessage, request as requestHttp } from 'node:http';
import { request as requestHttps } from 'node:https';
import type { LookupFunction } from 'node:net';
import { pipeline, Readable, type Transform } from 'node:stream';
import { constants, createBrotliDecompress, createUnzip } from 'node:zlib';
import { ignore } from '../../lib/shared/async/ignore.ts';
import { fromByteString, toByteString } from '../../lib/shared/protocol/byte-strings.ts';
import { isLoopbackHost } from '../../lib/shared/protocol/urls.ts';
import type { HeaderList } from '../../lib/shared/protocol/wire.ts';

const NO_BODY = [204, 205, 304];
/** Chromium's limit. Node's own is 16 kB, which a few large cookies pass. */
const MAX_HEADER_BYTES = 256 * 1024;

const LOOPBACK = [
  { address: '127.0.0.1', family: 4 },
  { address: '::1', family: 6 },
];

/** Tries one address after the other. The long wait keeps a busy machine from giving up on the right one. */
const TO_LOOPBACK = {
  lookup: ((_host, _options, callback) => process.nextTick(callback, null, LOOPBACK)) satisfies LookupFunction,
  autoSelectFamily: true,
  autoSelectFamilyAttemptTimeout: 5000,
};

/** As browsers do, these take a body that ends early, or is empty. */
const unzip = () => createUnzip({ finishFlush: constants.Z_SYNC_FLUSH });
const DECODERS = new Map<string, () => Transform>([
  ['gzip', unzip],
  ['x-gzip', unzip],
  ['deflate', unzip],
  ['br', () => createBrotliDecompress({ finishFlush: constants.BROTLI_OPERATION_FLUSH })],
]);

/** Browsers refuse some ports. `fetch` has their list, and consults it before a dispatcher, which here sends nothing. */
async function refuseBadPort(url: string): Promise<void> {
  const dispatcher = {
    dispatch() {
      throw new Error('The port is allowed.');
    },
  };
  await fetch(url, { dispatcher } as RequestInit).catch((error) => {
    if (error.cause?.message === 'bad port') throw error;
  });
}

function toResponse(message: IncomingMessage, lines: HeaderList): Response {
  const { statusCode: status = 200, headers } = message;
  const decoder = DECODERS.get(headers['content-encoding']?.toLowerCase() ?? '');
  const body = NO_BODY.includes(status)
    ? null
    : Readable.toWeb(decoder ? pipeline(message, decoder(), ignore) : message);
  return new Response(body as ReadableStream | null, { status, headers: lines });
}

/** Follows no redirect. `rawHeaders` has a pair for each line, read as UTF-8. */
export async function nodeRequest(
  url: string,
  { method, headers, body, signal }: RequestInit,
): Promise<{ response: Response; rawHeaders: HeaderList }> {
  await refuseBadPort(url);
  const { protocol, hostname } = new URL(url);
  const given = Object.entries(headers as Record<string, string>).map(([name, value]) => [name, toByteString(value)]);
  const options = {
    method,
    headers: { 'User-Agent': 'node', 'Accept-Encoding': 'gzip, br', ...Object.fromEntries(given) },
    signal: signal ?? undefined,
    maxHeaderSize: MAX_HEADER_BYTES,
    ...(isLoopbackHost(hostname) && TO_LOOPBACK),
  };
  const message = await new Promise<IncomingMessage>((resolve, reject) => {
    (protocol === 'https:' ? requestHttps : requestHttp)(url, options, resolve)
      .on('error', reject)
      // After the status 101 there is neither a response nor an error.
      .on('close', () => reject(new Error('There was no response.')))
      .end(body);
  });
  const lines = Object.entries(message.headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  );
  return {
    response: toResponse(message, lines),
    rawHeaders: lines.map(([name, value]) => [name, fromByteString(value)]),
  };
}
