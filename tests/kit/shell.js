import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findBrowser } from 'fedcm-mediator/automation';
import { afterAll } from 'vitest';

/** A folder outside the checkout, removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'fedcm-kit-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }), 120_000);
  return folder;
}

export async function freePorts(length) {
  const servers = Array.from({ length }, () => createServer());
  await Promise.all(servers.map((server) => once(server.listen(0), 'listening')));
  const ports = servers.map((server) => String(server.address().port));
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** Without what npm and vitest add, as in a user's shell. */
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(?!config_(registry|cache|userconfig))|VITEST|NODE_ENV$|MODE$|DEV$|PROD$|SSR$|BASE_URL$|TEST$)/.test(
        name,
      ),
  ),
);

/** The kit starts browsers as users would. These stand-ins keep them to loopback. */
export function userEnv(folder, firefox = findBrowser('firefox')) {
  const wrap = (name, script) => {
    const path = join(folder, `${name}-on-loopback`);
    writeFileSync(path, `#!/bin/sh\n${script}\n`);
    chmodSync(path, 0o755);
    return path;
  };
  const pin = `previous=; for argument; do [ "$previous" = --profile ] || [ "$previous" = -profile ] && echo 'user_pref("network.dns.forceResolve", "127.0.0.1");' >> "$argument/user.js"; previous=$argument; done`;
  return {
    ...USER_ENV,
    CHROMIUM_PATH: wrap('chromium', `exec '${findBrowser('chromium')}' '--host-resolver-rules=MAP * 127.0.0.1' "$@"`),
    FIREFOX_PATH: wrap('firefox', `${pin}\nexec '${firefox}' "$@"`),
  };
}

export const run = (command, args, options) =>
  new Promise((resolve) => {
    execFile(
      command,
      args,
      { env: USER_ENV, timeout: 280_000, maxBuffer: 2 ** 26, ...options },
      (error, stdout, stderr) => resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });

/** Resolves to what it printed, and fails with that if the command does. */
export async function succeed(command, args, options) {
  const { status, stdout, stderr } = await run(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}
