/** Lets a test in any language reconfigure a test provider, over loopback HTTP. */
import { randomUUID } from 'node:crypto';
import { messageOf } from '../../lib/shared/messages/errors.ts';
import { type Incoming, json, serve } from './http.ts';
import { parseOptions } from './options-file.ts';
import type { TestIdp } from './test-idp.ts';

function twoStrings(text: string, first: string, second: string): [string, string] {
  const { [first]: one, [second]: other } = JSON.parse(text || '{}') ?? {};
  if (typeof one !== 'string' || typeof other !== 'string') throw new Error(`Give "${first}" and "${second}".`);
  return [one, other];
}

/** Its URL has a secret, since any page that the machine's browsers open can reach loopback. */
export async function startControl(idp: TestIdp): Promise<{ url: string; close(): Promise<void> }> {
  const base = `/${randomUUID()}`;
  const routes: Record<string, (request: Incoming) => unknown> = {
    [`POST ${base}/configure`]: ({ text }) => idp.configure(parseOptions(text, 'later')),
    [`POST ${base}/reset`]: () => idp.reset(),
    [`GET ${base}/requests`]: () => idp.requests,
    [`POST ${base}/verify`]: ({ text }) => idp.verify(...twoStrings(text, 'token', 'clientId')),
    [`POST ${base}/approve`]: ({ text }) => idp.approve(...twoStrings(text, 'accountId', 'clientId')),
    [`POST ${base}/rotate-key`]: () => idp.rotateKey(),
  };
  const { port, close } = await serve(0, (key) => {
    const route = routes[key];
    return (
      route &&
      ((request) =>
        Promise.resolve(request)
          .then(route)
          .then(
            (result) => json(result ?? {}),
            (error) => json({ error: messageOf(error) }, 400),
          ))
    );
  });
  return { url: `http://127.0.0.1:${port}${base}`, close };
}
