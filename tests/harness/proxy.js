// A SOCKS5 proxy on loopback, which leads to the test server whatever it is asked for.
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

const [NO_AUTHENTICATION, CONNECTED] = [
  [5, 0],
  [5, 0, 0, 1, 0, 0, 0, 0, 0, 0],
].map((bytes) => Buffer.from(bytes));

/** `carried(request)` tells whether a request that a world has received came through it. */
export async function startProxy(server) {
  const [ports, sockets] = [new Set(), []];
  async function serve(client) {
    await once(client, 'data');
    client.write(NO_AUTHENTICATION);
    await once(client, 'data');
    const upstream = connect(server.port, '127.0.0.1').on('error', () => client.destroy());
    sockets.push(upstream);
    await once(upstream, 'connect');
    ports.add(upstream.localPort);
    client.write(CONNECTED);
    client.pipe(upstream).pipe(client);
  }
  const proxy = createServer((client) => {
    sockets.push(client.on('error', () => {}));
    serve(client).catch(() => client.destroy());
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    proxy.close();
  });
  return { port: proxy.address().port, carried: ({ fromPort }) => ports.has(fromPort) };
}

/** Installs a second extension in Firefox, which sends the requests for which `rule(details)` holds through `proxy`. */
export async function installProxyRule(browser, { port }, rule) {
  const folder = mkdtempSync(join(tmpdir(), 'fedcm-proxy-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const manifest = {
    manifest_version: 2,
    name: 'Proxy',
    version: '1',
    permissions: ['proxy', '<all_urls>'],
    background: { scripts: ['rule.js'] },
  };
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
  writeFileSync(
    join(folder, 'rule.js'),
    `browser.proxy.onRequest.addListener(
      (details) => (${rule})(details) ? { type: 'socks', host: '127.0.0.1', port: ${port}, proxyDNS: true } : { type: 'direct' },
      { urls: ['<all_urls>'] },
    );`,
  );
  await browser.installExtension(folder);
}
