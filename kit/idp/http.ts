import type { RequestListener } from 'node:http';
import { listen } from './listen.ts';

const MAX_BODY = 4 * 1024 * 1024;

export interface Incoming {
  method: string;
  url: URL;
  headers: Record<string, string | undefined>;
  text: string;
  /** The body, read as a form. */
  form: URLSearchParams;
}

export interface Outgoing {
  status?: number;
  headers?: Record<string, string>;
  body?: string | Uint8Array;
}

export type Handler = (request: Incoming) => Outgoing | Promise<Outgoing>;

export const json = (value: unknown, status = 200, headers = {}): Outgoing => ({
  status,
  headers: { 'Content-Type': 'application/json', ...headers },
  body: JSON.stringify(value),
});

export const notFound = () => json({ error: 'Not found' }, 404);

export const redirect = (location: string, headers = {}): Outgoing => ({
  status: 303,
  headers: { Location: location, ...headers },
});

export function readCookie({ headers }: Incoming, name: string): string | undefined {
  const pairs = headers.cookie?.split(/;\s*/) ?? [];
  return pairs.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1);
}

/** Serves `routes`, keyed "METHOD /path", on loopback. Port 0 takes a free one. */
export function serve(
  port: number,
  findRoute: (key: string, request: Incoming) => Handler | undefined,
  start = listen,
) {
  const listener: RequestListener = async (request, response) => {
    try {
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of request) {
        size += chunk.length;
        if (size > MAX_BODY) throw new Error('The body is too large.');
        chunks.push(chunk);
      }
      const text = Buffer.concat(chunks).toString();
      const incoming: Incoming = {
        method: request.method ?? 'GET',
        url: new URL(request.url ?? '/', `http://${request.headers.host}`),
        headers: request.headers as Incoming['headers'],
        text,
        form: new URLSearchParams(text),
      };
      const handler = findRoute(`${incoming.method} ${incoming.url.pathname}`, incoming);
      const { status = 200, headers, body } = (await handler?.(incoming)) ?? notFound();
      response
        .writeHead(status, { 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff', ...headers })
        .end(body);
    } catch (error) {
      response.writeHead(400, { 'Content-Type': 'text/plain' }).end(String(error));
    }
  };
  return start(listener, port);
}
