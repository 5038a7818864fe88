/** Lets a test in any language reconfigure a test provider, over loopback HTTP. */
import { randomUUID } from 'node:crypto';
import { messageOf } from '../../lib/messages/errors.ts';
import { type Incoming, json, serve } from './http.ts';
import { parseOptions } from './options-file.ts';
import type { TestIdp } from './test-idp.ts';

/** Its URL has a secret, since any page that the machine's browsers open can reach loopback. */
export async function startControl(idp: TestIdp): Promise<{ url: string; close(): Promise<void> }> {
  const base = `/${randomUUID()}`;
  const routes: Record<string, (request: Incoming) => unknown> = {
    [`POST ${base}/configure`]: ({ text }) => idp.configure(parseOptions(text, 'later')),
    [`POST ${base}/reset`]: () => idp.reset(),
    [`GET ${base}/requests`]: () => idp.requests,
    [`POST ${base}/verify`]({ text }) {
      const { token, clientId } = JSON.parse(text);
      if (typeof token !== 'string' || typeof clientId !== 'string') throw new Error('Give "token" and "clientId".');
      return idp.verify(token, clientId);
    },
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
