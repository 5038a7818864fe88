import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { startTestIdp } from 'fedcm-mediator/test-idp';
import { expect, onTestFinished, test } from 'vitest';
import { listen as listenOn } from '../checker/from-node.js';
import { startProvider } from '../checker/provider.js';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY, firefoxInFullOnly } from '../harness/suite.js';
import { run, scratchFolder, userEnv } from './shell.js';

const MAIN = 'dist/kit/cli/main.js';
const scratch = scratchFolder();
const env = userEnv(scratch);
const cli = (args, change) => run(process.execPath, [MAIN, ...args], { env: { ...env, ...change } });

const listen = async (handler) => `http://127.0.0.1:${await listenOn(handler)}`;

function start(args, change) {
  const child = spawn(process.execPath, [MAIN, ...args], { env: { ...env, ...change } });
  const running = { printed: '', exited: once(child, 'exit') };
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => Object.assign(running, { printed: running.printed + chunk }));
  running.stop = () => child.kill('SIGINT') && running.exited;
  onTestFinished(running.stop);
  return running;
}

test.for([
  [[], 'A command is missing'],
  [['constructor'], 'Unknown command "constructor"'],
  [['open'], 'The URL is missing'],
  [['open', '--', '--no-sandbox'], 'must be an absolute http(s) URL'],
  ...[
    [['https://idp.example'], '--override must look like <origin>=<configURL>'],
    [['idp.example=http://localhost/c'], 'Expected an origin such as'],
    [['https://idp.example=http://other.example/c'], 'Expected https, or http on localhost'],
    [['https://idp.example=http://localhost/a', 'https://idp.example/=http://localhost/b'], 'idp.example twice'],
  ].map(([pairs, message]) => [['open', 'http://localhost', ...pairs.flatMap((one) => ['--override', one])], message]),
  [['path', '--browser', 'safari'], 'chromium or firefox'],
  [['path', 'extra'], 'Unexpected argument "extra"'],
  [['demo', '--port', 'x'], '--port must be a number'],
  [['check', 'https://idp.example', '--cookies', 'a=b'], "Unknown option '--cookies'"],
  [['check', 'https://idp.example', '--cookie', 'a=b\r\nX: y'], '--cookie must look like'],
  [['check', 'https://idp.example', '--assertion', '--params', '{a}'], 'The params must be JSON'],
  [['check', 'https://idp.example', '--nonce', 'n'], 'need --assertion'],
])('%j is refused with a clear message', async ([args, message]) => {
  expect(await cli(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('a missing browser or display gets a message that says what to do', async () => {
  expect((await cli(['demo'], { PATH: '', CHROMIUM_PATH: '' })).stderr).toContain('apt-get install chromium');
  expect((await cli(['demo', '--browser', 'firefox'], { FIREFOX_PATH: '/nowhere' })).stderr).toContain(
    'FIREFOX_PATH is /nowhere',
  );
  expect(await cli(['demo'], { DISPLAY: '', WAYLAND_DISPLAY: '' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('xvfb-run'),
  });
});

test('check passes the test provider, with the headers of a browser and the cookie only where it belongs', async () => {
  const idp = await startTestIdp();
  onTestFinished(idp.close);
  const { status, stdout } = await cli(['check', idp.configURL, '--cookie', 'a=b']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/warning \[accounts-http-error\].*0 errors/s)]);
  const sent = idp.requests.map(
    ({ path, headers }) => `${path.split(/[/?]/)[2]} ${headers['sec-fetch-mode']} ${headers.cookie}`,
  );
  // The two files are fetched at once.
  expect(sent.slice(0, 2).sort()).toEqual(['config.json no-cors undefined', 'web-identity no-cors undefined']);
  expect(sent.slice(2)).toEqual(['accounts no-cors a=b', 'client-metadata no-cors undefined']);
});

test('check sends what a real call sends, or what it is told to', async () => {
  const { idp, cookie, request, close } = await startProvider();
  onTestFinished(close);
  const args = ['check', idp.configURL, '--client-id', 'shop', '--rp-origin', request.rpOrigin, '--assertion'];
  const ownForm = () => idp.requests.splice(0).find(({ path }) => path.endsWith('assertion')).form;
  expect(await cli([...args, '--cookie', cookie])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /token: it was not verified.*issued a token\. .*\n18 passed, 0 failed, 9 not checked; 0 errors, 0 warnings\n$/s,
    ),
  });
  const fields = 'name,email,picture';
  expect(ownForm()).toMatchObject({
    nonce: expect.any(String),
    account_id: 'alice',
    fields,
    disclosure_shown_for: fields,
  });
  await cli([
    ...args,
    '--cookie',
    cookie,
    '--nonce',
    'n',
    '--params',
    '{ "a": 1 }',
    '--account',
    'bob',
    '--mode',
    'active',
    '--fields',
    'email',
  ]);
  expect(ownForm()).toMatchObject({
    nonce: 'n',
    params: '{"a":1}',
    account_id: 'bob',
    mode: 'active',
    fields: 'email',
  });

  for (const [more, reason] of [
    [[], 'no account is signed in'],
    [['--cookie', cookie, '--account', 'carol'], '"carol" is not among'],
  ]) {
    const { status, stdout } = await cli([...args, ...more]);
    expect([status, stdout]).toEqual([1, expect.stringMatching(/error \[check-not-run\].*was not tried/s)]);
    expect(stdout).toContain(`failed       assertion: check-not-run; ${reason}`);
  }
});

test('check logs in and verifies the token, and fails on a warning only if it is told to', async () => {
  const { idp, pages, request, close } = await startProvider();
  onTestFinished(close);
  const args = ['check', idp.configURL, '--client-id', 'shop', '--rp-origin', request.rpOrigin, '--assertion'];
  args.push('--session-url', idp.sessionURL(['alice']), '--cookie', 'pass=1', '--jwks', idp.jwksURL);
  const { status, stdout } = await cli([...args, '--fail-on-warning']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/passed +session.*passed +token.*passed +login status/s)]);
  expect(idp.requests.find(({ path }) => path.endsWith('accounts')).headers.cookie).toMatch(/^pass=1; session-/);

  pages['/terms'] = { status: 404 };
  for (const [more, exit] of [
    [[], 0],
    [['--fail-on-warning'], 1],
  ]) {
    const { status, stdout } = await cli([...args, '--json', ...more]);
    expect([status, JSON.parse(stdout)]).toMatchObject([exit, { ok: !exit, findings: [{ level: 'warning' }] }]);
  }
});

const LOOPBACKS = Object.values(networkInterfaces())
  .flat()
  .map(({ address }) => address)
  .filter((address) => ['127.0.0.1', '::1'].includes(address));

test.for(LOOPBACKS)('check finds names under localhost on %s without a resolver', async (address) => {
  const asked = new Set();
  const port = await listenOn(({ method, url, headers }, response) => {
    asked.add(`${method} ${headers.host.split(':')[0]}${url}`);
    const own = `http://idp.localhost:${port}`;
    const [Location] =
      {
        '/.well-known/web-identity': [`http://localhost:${port}/moved`],
        '/start': [`http://sso.localhost.:${port}/sso`],
      }[url] ?? [];
    if (Location) return response.writeHead(302, { Location, 'Set-Cookie': 'a=1; SameSite=None; Secure' }).end();
    // One answer does for every endpoint.
    const json = {
      ...{ accounts_endpoint: `${own}/accounts`, id_assertion_endpoint: '/assertion', login_url: `${own}/login` },
      ...{ accounts: [{ id: 'alice', name: 'Alice Example' }], token: 'opaque' },
    };
    const cors = { 'Access-Control-Allow-Origin': headers.origin ?? '', 'Access-Control-Allow-Credentials': 'true' };
    response.writeHead(200, { 'Content-Type': 'application/json', 'Content-Encoding': 'gzip', ...cors });
    response.end(gzipSync(JSON.stringify(json)));
  }, address);
  const origin = `http://idp.localhost:${port}`;
  const args = ['check', `${origin}/config`, '--assertion', '--session-url', `${origin}/start`];
  const { stdout } = await cli(args, { NODE_OPTIONS: '--require ./tests/kit/no-resolver.cjs' });
  expect(stdout).toMatch(/passed +well-known.*passed +config.*passed +session.*passed +accounts.*passed +assertion:/s);
  expect([...asked]).toEqual(
    expect.arrayContaining(['GET localhost/moved', 'GET sso.localhost./sso', 'POST idp.localhost/assertion']),
  );
});

test('check lists every error, and exits with 1', async () => {
  const origin = await listen(({ url }, response) =>
    response
      .writeHead(200, { 'Content-Type': url === '/config' ? 'application/json' : 'text/plain' })
      .end('{"signin_url":"/"}'),
  );
  const { status, stdout } = await cli(['check', `${origin}/config`, '--json']);
  const { ok, findings } = JSON.parse(stdout);
  expect([status, ok]).toEqual([1, false]);
  expect(findings.map(({ code }) => code)).toEqual([
    'well-known-wrong-mime-type',
    'config-missing-endpoint',
    'config-missing-endpoint',
    'config-earlier-name',
  ]);
});

for (const browser of BROWSERS)
  test(
    `open shows a URL in ${browser} with the extension, and deletes its profile`,
    firefoxInFullOnly(browser),
    async () => {
      const reports = [];
      const page =
        "<script>fetch('/report?' + typeof IdentityCredential + /^function get/.test(navigator.credentials.get))</script>";
      const origin = await listen(
        ({ url }, response) => reports.push(url) && response.writeHead(200, { 'Content-Type': 'text/html' }).end(page),
      );
      const TMPDIR = join(scratch, browser);
      mkdirSync(TMPDIR);
      const profiles = () => readdirSync(TMPDIR).filter((name) => name.startsWith('fedcm-mediator-'));
      const opened = start(['open', origin, '--browser', browser, '--headless'], { TMPDIR });
      await expect.poll(() => reports, { timeout: 60_000 }).toContain('/report?functionfalse');
      expect(profiles()).toHaveLength(1);
      expect(await opened.stop()).toEqual([0, null]);
      expect(profiles()).toEqual([]);
    },
  );

for (const browser of BROWSERS)
  test(`open --override leads each named provider to its own config URL in ${browser}`, FULL_ONLY, async () => {
    const asked = [];
    const origin = await listen(({ url }, response) => {
      asked.push(url);
      const providers = named.map((one) => ({ configURL: `${one}/fixed.json`, clientId: 'c' }));
      const page = `<script>navigator.credentials.get(${JSON.stringify({ identity: { providers } })})</script>`;
      response.writeHead(200, { 'Content-Type': 'text/html' }).end(page);
    });
    const named = ['one', 'two'].map((name) => origin.replace('127.0.0.1', `${name}.localhost`));
    // The second would end a string, if it were pasted into code.
    const paths = ['/one.json?a=b', "/two');.json?`\\"];
    const overrides = paths.flatMap((path, index) => ['--override', `${named[index]}=${origin}${path}`]);
    const opened = start(['open', origin, '--browser', browser, '--headless', ...overrides]);
    await expect.poll(() => asked, { timeout: 60_000 }).toEqual(expect.arrayContaining(paths));
    expect(asked).not.toContain('/fixed.json');
    expect(await opened.stop()).toEqual([0, null]);
  });

test('demo starts its servers and a browser, and stops both', async () => {
  const demo = start(['demo', '--headless']);
  await expect.poll(() => demo.printed, { timeout: 60_000 }).toContain('Ready');
  const [url] = /http:\S+/.exec(demo.printed);
  expect(await (await fetch(url)).text()).toContain('FedCM demo');
  expect(await demo.stop()).toEqual([0, null]);
  await expect(fetch(url)).rejects.toThrow();
});
