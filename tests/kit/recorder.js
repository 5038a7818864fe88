// Notes what Chromium, Firefox and Node try to reach beyond loopback.
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

const sorted = (items) => [...new Set(items)].sort();

/** Firefox goes straight to loopback, and sends all else to its proxy. This one forwards nothing. */
async function startProxy() {
  const hosts = [];
  const server = createServer((request, response) => {
    hosts.push(URL.parse(request.url)?.hostname ?? request.url);
    response.writeHead(403).end();
  });
  server.on('connect', (request, socket) => {
    hosts.push(request.url.replace(/:\d+$/, ''));
    socket.on('error', () => {}).end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const { port } = server.address();
  const settings = { type: 1, http: '127.0.0.1', http_port: port, ssl: '127.0.0.1', ssl_port: port };
  const preferences = Object.entries({ ...settings, failover_direct: false, allow_bypass: false })
    .map(([name, value]) => `user_pref("network.proxy.${name}", ${JSON.stringify(value)});\n`)
    .join('');
  return { hosts, preferences };
}

/** Throws if a browser did not finish its log. */
function readNetLogs(folder) {
  const logs = readdirSync(folder)
    .filter((name) => name.startsWith('net-'))
    .map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));
  const eventsOf = (type) =>
    logs.flatMap(({ constants, events }) => {
      if (!(type in constants.logEventTypes)) throw new Error(`Chromium's net log no longer has ${type}.`);
      return events.filter((event) => event.type === constants.logEventTypes[type]).map(({ params }) => params ?? {});
    });
  // Chromium calls Google by itself, for updates and autofill. Those requests have no initiator, and fetch no page.
  const isChromiums = ({ initiator, request_type }) => initiator === 'not an origin' && request_type === 'other';
  const hosts = eventsOf('URL_REQUEST_START_JOB')
    .filter((request) => request.url && !isChromiums(request))
    .map(({ url }) => new URL(url).hostname);
  return {
    browsers: logs.length,
    asked: sorted(hosts.filter((host) => !['localhost', '127.0.0.1'].includes(host))),
    // These count Chromium's own too. Ports 80 and 443 on loopback are where `userEnv` sends what would have left.
    connected: sorted(eventsOf('TCP_CONNECT_ATTEMPT').flatMap(({ address }) => address ?? [])).filter(
      (address) => !/^(127\.0\.0\.1|\[::1\]):\d{4,}$/.test(address),
    ),
    lookedUp: sorted(eventsOf('HOST_RESOLVER_MANAGER_JOB').flatMap(({ host }) => host ?? [])),
    datagrams: eventsOf('UDP_BYTES_SENT').length,
  };
}

/** Wraps the browsers of a `userEnv`. What runs in the `env` that it returns is recorded. */
export async function startRecorder(folder, env) {
  mkdirSync(folder);
  const write = (name, text) => {
    writeFileSync(join(folder, name), text, { mode: 0o755 });
    return join(folder, name);
  };
  const proxy = await startProxy();
  const preferences = write('user.js', proxy.preferences);
  const chromium = `exec '${env.CHROMIUM_PATH}' --log-net-log='${folder}'/net-$$.json "$@"`;
  const firefox = `for argument; do [ "$previous" = --profile ] && cat '${preferences}' >> "$argument/user.js"; previous=$argument; done
exec '${env.FIREFOX_PATH}' "$@"`;
  const nodeLog = write('node.log', '');
  return {
    env: {
      ...env,
      CHROMIUM_PATH: write('chromium', `#!/bin/sh\n${chromium}\n`),
      FIREFOX_PATH: write('firefox', `#!/bin/sh\n${firefox}\n`),
      NODE_OPTIONS: `--import=${new URL('./recorder-in-node.js', import.meta.url)}`,
      RECORDER_LOG: nodeLog,
      npm_config_update_notifier: 'false',
    },
    read: () => ({
      chromium: readNetLogs(folder),
      firefox: sorted(proxy.hosts),
      node: sorted(readFileSync(nodeLog, 'utf8').split('\n').filter(Boolean)),
    }),
  };
}
