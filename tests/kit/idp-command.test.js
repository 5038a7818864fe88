import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeJwt, decodeProtectedHeader } from 'jose';
import { expect, test } from 'vitest';
import { accountsOf, assertion, ownKeyFolder, startCommand, tokenOf } from './idp-client.js';
import { run } from './shell.js';

const file = join(ownKeyFolder({ keep: true }), 'idp.json');
const ARGS = ['dist/kit/cli/main.js', 'idp', file];
const OPTIONS = JSON.stringify({ name: 'Zoë ID', accounts: [{ id: 'dana', name: 'Dana' }], clients: { shop: ['*'] } });

const start = (content) => startCommand(content, file);

test.for([
  ['UTF-8 with a byte order mark', `\ufeff${OPTIONS}\r\n`],
  ['UTF-16', Buffer.from(`\ufeff${OPTIONS}`, 'utf16le')],
])('a file in %s starts the provider', async ([, content]) => {
  const { configURL } = await start(content);
  expect(await (await fetch(configURL)).json()).toMatchObject({ branding: { name: 'Zoë ID' } });
});

test.for([
  ['{\n"latency": 1,\n}', 'not valid JSON at line 3'],
  ['{"acounts": []}', 'Did you mean "accounts"?'],
  ['{"accounts": [{"id": 1}]}', 'accounts.0.id: '],
  ['{"clients": {"shop": ["https://shop.example/"]}}', 'clients.shop.0: Expected'],
  ['{"algorithm": "HS256"}', 'algorithm: Invalid type: Expected ("ES256" | "RS256")'],
  ['{"shapeToken": "jwt => jwt"}', 'shapeToken: Expected "google"'],
  ['[]', 'must be a JSON object'],
])('%j is refused with the reason', async ([content, reason]) => {
  writeFileSync(file, content);
  expect(await run(process.execPath, ARGS)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
});

test('a test reconfigures it over HTTP, at a URL with a secret', async () => {
  const idp = await start(OPTIONS);
  const { control, controlURL } = idp;

  await control('configure', { error: 'server_error' });
  expect(await control('configure', { error: null, latancy: 1 })).toMatchObject({
    status: 400,
    body: { error: expect.stringContaining('"latency"') },
  });
  expect(await assertion(idp)).toMatchObject({ error: { error: 'server_error' } });
  await control('configure', { error: null });
  const { token } = await assertion(idp);
  expect(await control('verify', { token, clientId: 'shop' })).toMatchObject({ body: { sub: 'dana' } });
  expect(await control('verify', { token, clientId: 'other' })).toMatchObject({ status: 400 });
  expect((await control('requests')).body).toHaveLength(2);
  await control('reset', {});
  expect((await control('requests')).body).toEqual([]);
  expect((await fetch(`${new URL(controlURL).origin}/reset`, { method: 'POST' })).status).toBe(404);
});

test('the control URL approves, rotates, and sets and clears a fault', async () => {
  const issuer = 'https://accounts.google.com';
  const idp = await start(JSON.stringify({ ...JSON.parse(OPTIONS), issuer, shapeToken: 'google' }));
  const { control } = idp;
  expect(idp).toMatchObject({ issuer, jwksURL: `${idp.origin}/jwks.json` });

  const refusal = (text) => ({ status: 400, body: { error: expect.stringContaining(text) } });
  expect(await control('approve', { accountId: 'dana' })).toEqual(refusal('Give "accountId" and "clientId"'));
  expect(await control('approve', { accountId: 'eve', clientId: 'shop' })).toEqual(refusal('no account "eve"'));
  await control('approve', { accountId: 'dana', clientId: 'shop' });
  expect(await accountsOf(idp)).toMatchObject([{ approved_clients: ['shop'] }]);

  const { id_token: before } = JSON.parse(await tokenOf(idp));
  expect(decodeJwt(before).iss).toBe(issuer);
  await control('rotate-key', {});
  await control('configure', { shapeToken: null, tokenFault: 'expired' });
  expect(await control('verify', { token: await tokenOf(idp), clientId: 'shop' })).toEqual(refusal('"exp"'));
  await control('configure', { tokenFault: null });
  const token = await tokenOf(idp);
  expect(await control('verify', { token, clientId: 'shop' })).toMatchObject({ body: { sub: 'dana' } });
  expect(decodeProtectedHeader(token).kid).not.toBe(decodeProtectedHeader(before).kid);
});
