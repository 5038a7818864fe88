import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Listening {
  port: number;
  close(): Promise<void>;
}

const isInUse = (error: unknown) => (error as NodeJS.ErrnoException).code === 'EADDRINUSE';

/** Port 0 takes a free one. */
export async function listen(listener: RequestListener, port: number, host = '127.0.0.1'): Promise<Listening> {
  const server = createServer(listener).listen(port, host);
  await once(server, 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}

async function listenOnBoth(listener: RequestListener, port: number): Promise<Listening> {
  const v4 = await listen(listener, port);
  try {
    const v6 = await listen(listener, v4.port, '::1');
    return { port: v4.port, close: async () => void (await Promise.all([v4.close(), v6.close()])) };
  } catch (error) {
    // Any other error means that the machine has no IPv6.
    if (!isInUse(error)) return v4;
    await v4.close();
    if (port === 0) return listenOnBoth(listener, 0);
    throw error;
  }
}

/** A backend may resolve `localhost` to either loopback address, so a provider holds its port on both. */
export function listenOnLocalhost(listener: RequestListener, port: number): Promise<Listening> {
  return listenOnBoth(listener, port).catch((cause) => {
    if (!isInUse(cause)) throw cause;
    const message =
      `Port ${port} is in use. Stop what is using it, or choose another. Parallel workers cannot share a port: ` +
      'leave "port" out, and give their providers the same "issuer". ' +
      'See "One backend, many workers" in fedcm-mediator/docs/test-provider.md.';
    throw Object.assign(new Error(message, { cause }), { code: cause.code });
  });
}
