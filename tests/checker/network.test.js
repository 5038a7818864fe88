// A network failure says which it is. Each is real, and none leaves the machine.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer as createSite } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { generate } from 'selfsigned';
import { expect, onTestFinished, test } from 'vitest';
import { BROWSERS, launchWithExtension, UNKNOWN_HOST } from '../harness/launch.js';
import { firefoxInFullOnly } from '../harness/suite.js';
import { run, scratchFolder } from '../kit/shell.js';

const scratch = scratchFolder();

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

/** `unknownHost` is a name that the client fails without asking a DNS server. */
async function startFaults(unknownHost) {
  const extensions = [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }];
  const pems = await generate([{ name: 'commonName', value: 'test' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions,
  });
  const tls = createTlsServer({ key: pems.private, cert: pems.cert }, (_, response) => response.writeHead(404).end());
  const closed = createServer();
  const [tlsPort, cutPort] = [
    await listen(tls),
    await listen(createServer((socket) => socket.once('data', () => socket.resetAndDestroy()))),
  ];
  const closedPort = await listen(closed);
  closed.close();
  const untrusted = `https://127.0.0.1:${tlsPort}/config`;
  const cases = [
    [`https://${unknownHost}/config`, /name was not found/, /DNS/],
    [`http://127.0.0.1:${closedPort}/config`, /connection was refused/, /Start the server/],
    [untrusted, /certificate is not trusted/, /private CA/],
    // Fetch refuses this port before it connects.
    ['http://127.0.0.1:6000/config', /blocked/, /port that browsers allow/],
    [`http://127.0.0.1:${cutPort}/config`, /failed or was cut/, /keeps the connection open/],
  ];
  return { cases, untrusted, certificate: pems.cert };
}

const finding = (detail, fix) => ({ detail: expect.stringMatching(detail), fix: expect.stringMatching(fix) });

test('on the command line', async () => {
  // No DNS label may be this long.
  const { cases, untrusted, certificate } = await startFaults(`${'x'.repeat(70)}.invalid`);
  const check = async (url, env) => {
    const args = ['dist/kit/cli/main.js', 'check', url, '--json'];
    return JSON.parse((await run(process.execPath, args, { env: { PATH: process.env.PATH, ...env } })).stdout).findings;
  };
  for (const [url, detail, fix] of cases)
    expect.soft(await check(url), url).toMatchObject([{ code: 'config-unreachable', ...finding(detail, fix) }]);

  expect((await check(untrusted))[0].detail).toContain('NODE_EXTRA_CA_CERTS');
  const NODE_EXTRA_CA_CERTS = join(scratch, 'ca.pem');
  writeFileSync(NODE_EXTRA_CA_CERTS, certificate);
  expect((await check(untrusted, { NODE_EXTRA_CA_CERTS })).map(({ code }) => code)).toContain('config-http-error');
});

for (const name of BROWSERS)
  test(`in the log of ${name}`, firefoxInFullOnly(name), async () => {
    const { cases } = await startFaults(UNKNOWN_HOST);
    const port = await listen(
      createSite((_, response) => response.writeHead(200, { 'Content-Type': 'text/html', Connection: 'close' }).end()),
    );
    const { browser, fedcm } = await launchWithExtension(name, undefined, { acceptInsecureCerts: false });
    onTestFinished(() => browser.close());
    await fedcm.setDelayEnabled(false);
    const page = await browser.newPage();
    await page.goto(`http://localhost:${port}/`);
    for (const [configURL, detail, fix] of cases) {
      const options = JSON.stringify({ identity: { providers: [{ configURL, clientId: 'c' }] } });
      await page.evaluate(`navigator.credentials.get(${options}).catch(() => {})`);
      const { failure, otherFailures } = (await fedcm.getLog()).at(-1);
      expect.soft({ ...failure, otherFailures }, configURL).toMatchObject({
        code: 'well-known-unreachable',
        otherFailures: undefined,
        ...finding(detail, fix),
      });
    }
  });
