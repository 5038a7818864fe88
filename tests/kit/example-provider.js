// What the tests of the example provider share.
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join, resolve } from 'node:path';
import { build } from 'rolldown';
import { beforeAll, expect, vi } from 'vitest';
import { HELP } from '../../kit/cli/help.ts';

export const EXAMPLE = 'examples/provider';
export const PASSWORD = 'a password for this test';
export const SECRET = 'a-secret-that-is-only-for-this-test';
export const SITE = 'https://shop.example';
export const CHECK_FLAGS = HELP.split('Options of check:')[1].match(/(?<=^ {2}--)[\w-]+/gm);

/** A copy of an example in `scratch`, which uses this checkout's packages. */
export function copyExample(example, scratch) {
  const folder = mkdtempSync(join(scratch, 'example-'));
  cpSync(example, folder, { recursive: true, filter: (path) => !['node_modules', 'dist'].includes(basename(path)) });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  return folder;
}

/** Each edit is `[file, text, replacement]`, and its text must be in that file exactly once. */
export async function editedExample(scratch, edits) {
  const folder = copyExample(EXAMPLE, scratch);
  for (const [name, text, replacement] of edits) {
    const path = join(folder, 'src', name);
    const parts = readFileSync(path, 'utf8').split(text);
    expect(parts.length - 1, `${text} in ${name}`).toBe(1);
    writeFileSync(path, parts.join(replacement));
  }
  // Node loads one bundle much sooner than vitest transforms each file.
  const file = join(folder, 'dist/app.mjs');
  await build({ input: join(folder, 'src/app.ts'), platform: 'node', external: /^[^./]/, output: { file } });
  return file;
}

/** oidc-provider warns of Node 20 and of its store in memory. */
export function muteNotices() {
  beforeAll(() => {
    const spies = ['warn', 'info'].map((name) => vi.spyOn(console, name).mockImplementation(() => {}));
    return () => spies.forEach((spy) => void spy.mockRestore());
  });
}

/** Serves the example until the test ends, and resolves to its origin. */
export async function startExample({ onTestFinished }, { app = `${EXAMPLE}/src/app.ts`, ...settings } = {}) {
  const { createApp } = await import(resolve(app));
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const origin = `http://localhost:${server.address().port}`;
  const defaults = { issuer: origin, shopOrigin: SITE, demoPassword: PASSWORD, testLoginSecret: SECRET };
  server.on('request', createApp({ ...defaults, ...settings }));
  return origin;
}

/** A client with a cookie jar. `go` follows redirects as long as they stay on the provider. */
export class Visitor {
  cookies = new Map();
  /** Each `Set-Login` that it has been sent. */
  statuses = [];

  constructor(issuer) {
    this.issuer = issuer;
  }

  cookieHeader({ crossSite = false, path = '/' } = {}) {
    return [...this.cookies.values()]
      .filter((line) => path.startsWith(/; path=([^;]*)/.exec(line)[1]) && (!crossSite || /samesite=none/.test(line)))
      .map((line) => line.split(';')[0])
      .join('; ');
  }

  async send(target, { form, headers, crossSite } = {}) {
    const url = new URL(target, this.issuer);
    const response = await fetch(url, {
      redirect: 'manual',
      headers: { Accept: 'text/html', Cookie: this.cookieHeader({ crossSite, path: url.pathname }), ...headers },
      ...(form && { method: 'POST', body: new URLSearchParams(form) }),
    });
    for (const line of response.headers.getSetCookie()) {
      if (line.includes('1970')) this.cookies.delete(line.split('=')[0]);
      else this.cookies.set(line.split('=')[0], line);
    }
    if (response.headers.has('set-login')) this.statuses.push(response.headers.get('set-login'));
    const location = response.headers.has('location') ? new URL(response.headers.get('location'), url) : undefined;
    return { url, location, status: response.status, headers: response.headers, text: await response.text() };
  }

  async go(target, options) {
    const answer = await this.send(target, options);
    return answer.location?.origin === this.issuer ? this.go(answer.location) : answer;
  }

  async logIn(name = 'alice', start = '/login') {
    return this.go((await this.go(start)).url, { form: { name, password: PASSWORD } });
  }

  /** One of FedCM's own requests. */
  async fedcm(endpoint, form) {
    const headers = { 'Sec-Fetch-Dest': 'webidentity', ...(form && { Origin: SITE }) };
    const options = { form: form && { client_id: 'shop', ...form }, headers, crossSite: true };
    return JSON.parse((await this.send(`/fedcm/${endpoint}`, options)).text);
  }
}
