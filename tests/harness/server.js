import { createHash, X509Certificate } from 'node:crypto';
import { createServer } from 'node:https';
import { generate } from 'selfsigned';
import { World } from './world.js';

const JITTER_MS = Number(process.env.JITTER ?? 0);

/** One HTTPS server on loopback that plays every site. Each world has host names of its own. */
export async function startServer() {
  const pems = await generate([{ name: 'commonName', value: 'test' }], { keyType: 'ec', algorithm: 'sha256' });
  const worlds = new Map();
  const server = createServer({ key: pems.private, cert: pems.cert }, async (request, response) => {
    const { host } = request.headers;
    const world =
      worlds.get(/-(w\d+)\.test$/.exec(host)?.[1]) ??
      [...worlds.values()].findLast(({ claimed }) => claimed?.includes(host));
    if (!world) return response.writeHead(404).end();
    const chunks = await request.toArray().catch(() => []);
    if (JITTER_MS) await world.hold(Math.random() * JITTER_MS);
    await world.handle(request, Buffer.concat(chunks).toString(), response);
  });
  server.keepAliveTimeout = 120_000;
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const publicKey = new X509Certificate(pems.cert).publicKey.export({ type: 'spki', format: 'der' });
  return {
    port: server.address().port,
    /** With this argument Chromium takes the certificate for valid, and does not just pass over its errors. */
    trustArgument: `--ignore-certificate-errors-spki-list=${createHash('sha256').update(publicKey).digest('base64')}`,
    newWorld(rp) {
      const world = new World(`w${worlds.size + 1}`, rp);
      worlds.set(world.id, world);
      return world;
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
