import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { ORIGIN, PORT, providers } from './config.ts';
import { Refusal } from './refusal.ts';
import { json, type Reply, routes } from './routes.ts';
import { Session } from './session.ts';

const MAX_FORM_BYTES = 16_384;

// A browser refuses a FedCM call whose config URL `connect-src` does not allow.
const providerOrigins = [...providers.values()].map(({ configURL }) => new URL(configURL).origin).join(' ');
const HEADERS = {
  'Content-Security-Policy': `default-src 'self'; connect-src 'self' ${providerOrigins}; frame-ancestors 'none'`,
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
};

async function readForm(request: IncomingMessage): Promise<URLSearchParams> {
  if (request.method !== 'POST') return new URLSearchParams();
  // Only a POST changes anything, and no page can forge this header. That rules out cross-site request forgery.
  if (request.headers.origin !== ORIGIN) throw new Refusal(403, `This request must come from ${ORIGIN}.`);
  if (Number(request.headers['content-length'] ?? Infinity) > MAX_FORM_BYTES)
    throw new Refusal(413, 'The form is too large, or does not state its length.');
  return new URLSearchParams(await text(request));
}

async function answer(request: IncomingMessage, response: ServerResponse): Promise<Reply> {
  try {
    const route = routes[`${request.method} ${request.url?.split('?')[0]}`];
    if (!route) throw new Refusal(404, 'There is no such page.');
    const form = await readForm(request);
    return await route(new Session(request, response), (name) => form.get(name) ?? '');
  } catch (error) {
    if (error instanceof Refusal) return json({ problem: error.message }, error.status);
    console.error(error);
    return json({ problem: 'Something went wrong in the shop.' }, 500);
  }
}

createServer(async (request, response) => {
  const { status = 200, headers, body } = await answer(request, response);
  response.writeHead(status, { ...HEADERS, ...headers }).end(body);
}).listen(PORT, '127.0.0.1', () => console.log(`The shop is at ${ORIGIN}`));
