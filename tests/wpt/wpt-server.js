import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

async function isListening(port) {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect').then(
    () => Boolean(socket.destroy()),
    () => false,
  );
}

/** Starts the checkout's own server on loopback, with our two vendor hooks in place of its empty ones. */
export async function startWptServer(checkout, commandUrl) {
  const folder = mkdtempSync(join(tmpdir(), 'fedcm-wpt-'));
  cpSync(new URL('vendor', import.meta.url), folder, { recursive: true });
  const vendor = join(folder, 'testdriver-vendor.js');
  writeFileSync(vendor, readFileSync(vendor, 'utf8').replace('COMMAND_URL', commandUrl));
  const [http, http2, https, https2, wss] = await freePorts(5);
  const unused = ['http-local', 'http-public', 'https-local', 'https-public', 'ws', 'webtransport-h3', 'dns'];
  const config = {
    server_host: '127.0.0.1',
    check_subdomains: false,
    ports: {
      http: [http, http2],
      https: [https, https2],
      wss: [wss],
      ...Object.fromEntries(unused.map((name) => [name, [null]])),
    },
    aliases: ['testdriver-vendor.js', 'testharnessreport.js'].map((name) => ({
      'url-path': `/resources/${name}`,
      'local-dir': folder,
    })),
  };
  writeFileSync(join(folder, 'config.json'), JSON.stringify(config));
  mkdirSync(join(folder, 'venv'));

  const args = [
    './wpt',
    '--venv',
    join(folder, 'venv'),
    '--skip-venv-setup',
    'serve',
    '--config',
    join(folder, 'config.json'),
    '--no-h2',
  ];
  const env = { ...process.env, PYTHONDONTWRITEBYTECODE: '1' };
  const child = spawn('python3', args, { cwd: checkout, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output = (output + chunk).slice(-2000);
    });
  }
  await once(child, 'spawn');
  // Its workers are in its process group.
  process.on('exit', () => {
    if (child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  });
  for (let tries = 0; !(await isListening(https)); tries++) {
    if (child.exitCode !== null || tries > 600) throw new Error(`The WPT server did not start:\n${output}`);
    await sleep(100);
  }
  return { port: https, origin: `https://web-platform.test:${https}` };
}
