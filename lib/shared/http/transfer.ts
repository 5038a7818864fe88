/** One fetch, with a limit on its size. It follows no redirect, and the command line shares it. */
import { MAX_BYTES } from '../protocol/limits.ts';
import { networkFault } from '../protocol/network-errors.ts';
import type { Answer } from '../protocol/responses.ts';
import type { WireRequest } from '../protocol/wire.ts';

const REDIRECTS = new Set([301, 302, 303, 307, 308]);

/** Undefined once the body passes the limit. The stream is already decompressed. */
async function readBody(response: Response): Promise<Uint8Array | undefined> {
  const reader = response.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    size += chunk.value.length;
    if (size > MAX_BYTES) return undefined;
    chunks.push(chunk.value);
  }
  // Not through a Blob, which is a round trip to the browser process.
  const body = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    body.set(chunk, offset);
    offset += chunk.length;
  }
  return body;
}

interface TransferOptions {
  init?: RequestInit;
  /** In place of `fetch`. */
  send?(url: string, init: RequestInit): Promise<Response>;
}

/** Node names the cause of a failed fetch. A browser does not. */
function nodeErrorOf(error: unknown): string | undefined {
  const { cause = error } = error as Error;
  const { code, message } = cause as { code?: unknown; message?: string };
  return typeof code === 'string' ? code : cause === error ? undefined : message;
}

export async function transfer(
  request: WireRequest,
  signal: AbortSignal,
  { init, send = fetch }: TransferOptions = {},
): Promise<Answer> {
  const stop = new AbortController();
  try {
    const response = await send(request.url, {
      method: request.method,
      headers: request.headers,
      body: request.body,
      // With 'include' the browser would send Lax and Strict cookies, and those of the wrong container.
      credentials: 'omit',
      // The cache is shared by all RPs, so an ETag would follow the user from site to site.
      cache: 'no-store',
      referrerPolicy: 'no-referrer',
      redirect: 'manual',
      signal: AbortSignal.any([signal, stop.signal]),
      ...init,
    });
    if (response.type === 'opaqueredirect' || REDIRECTS.has(response.status)) {
      const location = response.headers.get('location') ?? undefined;
      return { fault: 'redirected', detail: 'The answer is a redirect.', location };
    }
    // For the checker's page requests. A page may be of any size, and only its status and type matter unless it is an
    // error.
    const body = request.resource === 'page' && response.ok ? new Uint8Array() : await readBody(response);
    if (!body) return { fault: 'too-large', detail: 'The body is over the limit of 1 MiB.' };
    return { status: response.status, headers: [...response.headers], body };
  } catch (error) {
    signal.throwIfAborted();
    return networkFault(nodeErrorOf(error));
  } finally {
    stop.abort();
  }
}
