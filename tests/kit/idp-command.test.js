import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run, scratchFolder } from './shell.js';

const file = join(scratchFolder(), 'idp.json');
const ARGS = ['dist/kit/cli/main.js', 'idp', file];
const OPTIONS = JSON.stringify({ name: 'Zoë ID', accounts: [{ id: 'dana', name: 'Dana' }], clients: { shop: ['*'] } });

async function start(content) {
  writeFileSync(file, content);
  const child = spawn(process.execPath, ARGS);
  onTestFinished(async () => expect(child.kill() && (await once(child, 'exit'))).toEqual([0, null]));
  return JSON.parse((await once(child.stdout, 'data'))[0]);
}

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
  ['[]', 'must be a JSON object'],
])('%j is refused with the reason', async ([content, reason]) => {
  writeFileSync(file, content);
  expect(await run(process.execPath, ARGS)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
});

test('a test reconfigures it over HTTP, at a URL with a secret', async () => {
  const { origin, controlURL } = await start(OPTIONS);
  const control = async (command, body) => {
    const response = await fetch(`${controlURL}/${command}`, body && { method: 'POST', body: JSON.stringify(body) });
    return { status: response.status, body: await response.json() };
  };
  const [cookie] = (await fetch(`${origin}/session?account=dana`, { redirect: 'manual' })).headers
    .get('set-cookie')
    .split(';');
  const headers = { cookie, origin: 'https://shop.example', 'sec-fetch-dest': 'webidentity' };
  const assertion = async () =>
    (
      await fetch(`${origin}/fedcm/assertion`, { method: 'POST', headers, body: 'client_id=shop&account_id=dana' })
    ).json();

  await control('configure', { error: 'server_error' });
  expect(await control('configure', { error: null, latancy: 1 })).toMatchObject({
    status: 400,
    body: { error: expect.stringContaining('"latency"') },
  });
  expect(await assertion()).toMatchObject({ error: { error: 'server_error' } });
  await control('configure', { error: null });
  const { token } = await assertion();
  expect(await control('verify', { token, clientId: 'shop' })).toMatchObject({ body: { sub: 'dana' } });
  expect(await control('verify', { token, clientId: 'other' })).toMatchObject({ status: 400 });
  expect((await control('requests')).body).toHaveLength(2);
  await control('reset', {});
  expect((await control('requests')).body).toEqual([]);
  expect((await fetch(`${new URL(controlURL).origin}/reset`, { method: 'POST' })).status).toBe(404);
});
