// The keys that test providers share, across restarts and processes.
import { mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRemoteJWKSet, decodeProtectedHeader, jwtVerify } from 'jose';
import { expect, test, vi } from 'vitest';
import { assertion, keysOf, ownKeyFolder, SHOP, startCommand, startIdp, tokenOf } from './idp-client.js';
import { run } from './shell.js';

const scratch = ownKeyFolder();
const folder = () => process.env.FEDCM_KEYS_DIR;
const KEY_FILE = 'test-provider-keys.json';
const keyFile = () => join(folder(), KEY_FILE);

let started = 0;
const startProcess = (options) =>
  startCommand(JSON.stringify({ ...SHOP, ...options }), join(scratch, `idp-${started++}.json`));
const kidOf = (token) => decodeProtectedHeader(token).kid;
const kidsOf = async (idp) => (await keysOf(idp)).map(({ kid }) => kid);

function backendOf({ jwksURL, issuer }, options) {
  const keys = createRemoteJWKSet(new URL(jwksURL), options);
  return async (token) => (await jwtVerify(token, keys, { issuer, audience: 'shop' })).payload.sub;
}

test('one backend, which fetches keys once, verifies the tokens of other processes and of later ones', async () => {
  const fixed = await startProcess();
  const verify = backendOf(fixed, { cacheMaxAge: Number.POSITIVE_INFINITY });
  expect(await verify(await tokenOf(fixed))).toBe('dana');
  await fixed.stop();

  const { issuer } = fixed;
  const [erin, finn, refusing] = await Promise.all([
    startProcess({ issuer, accounts: [{ id: 'erin' }] }),
    startProcess({ issuer, accounts: [{ id: 'finn' }], algorithm: 'RS256' }),
    startIdp({ issuer, error: 'access_denied' }),
  ]);
  expect(await verify(await tokenOf(erin, { account_id: 'erin' }))).toBe('erin');
  expect(await verify(await tokenOf(finn, { account_id: 'finn' }))).toBe('finn');
  expect(await assertion(refusing)).toMatchObject({ error: { error: 'access_denied' } });
});

test('first starts that race end with the same keys, in one private file', async () => {
  const [first, ...others] = await Promise.all([1, 2, 3, 4].map(() => startProcess().then(keysOf)));
  expect(others).toEqual([first, first, first]);
  const text = expect.any(String);
  expect(first).toEqual([
    { kid: text, alg: 'ES256', use: 'sig', kty: 'EC', crv: 'P-256', x: text, y: text },
    { kid: text, alg: 'RS256', use: 'sig', kty: 'RSA', n: text, e: text },
  ]);
  expect(readdirSync(folder())).toEqual([KEY_FILE]);
  expect([statSync(folder()).mode & 0o777, statSync(keyFile()).mode & 0o777]).toEqual([0o700, 0o600]);
});

test.skipIf(process.platform !== 'linux')(
  "by default they are in the user's cache folder, and differ by user",
  async () => {
    vi.stubEnv('FEDCM_KEYS_DIR', undefined);
    vi.stubEnv('HOME', join(scratch, 'home'));
    vi.stubEnv('XDG_CACHE_HOME', undefined);
    const atHome = await kidsOf(await startProcess());
    vi.stubEnv('XDG_CACHE_HOME', join(scratch, 'cache'));
    expect(new Set([...atHome, ...(await kidsOf(await startProcess()))]).size).toBe(4);
    for (const cache of ['home/.cache', 'cache'])
      expect(readdirSync(join(scratch, cache, 'fedcm-mediator'))).toEqual([KEY_FILE]);
  },
);

test('the first format opens, and a damaged or newer file is named and left alone', async () => {
  await startIdp();
  const sound = readFileSync(keyFile(), 'utf8');
  const pem = expect.stringMatching(/^-----BEGIN PRIVATE KEY-----\n/);
  expect(JSON.parse(sound)).toEqual({ version: 1, keys: { ES256: pem, RS256: pem } });
  const { keys } = JSON.parse(sound);
  for (const [content, problem] of [
    ['', 'is damaged'],
    ['null', 'is damaged'],
    [sound.slice(0, 400), 'is damaged'],
    [JSON.stringify({ version: 1, keys: { ES256: keys.RS256, RS256: keys.ES256 } }), 'is damaged'],
    [JSON.stringify({ version: 2, keys }), 'is from a newer fedcm-mediator'],
  ]) {
    writeFileSync(keyFile(), content);
    await expect(startIdp()).rejects.toThrow(`${keyFile()} ${problem}`);
    expect(readFileSync(keyFile(), 'utf8')).toBe(content);
  }
  const demo = await run(process.execPath, ['dist/kit/cli/main.js', 'demo', '--no-open'], { env: process.env });
  expect(demo).toMatchObject({ status: 1, stderr: expect.stringContaining(keyFile()) });
});

test('where the folder cannot be made, a provider works and warns', async () => {
  // A file is in the way, since permissions do not stop root.
  writeFileSync(folder(), '');
  const idp = await startProcess();
  const verify = backendOf(idp, { cooldownDuration: 0 });
  expect(await verify(await tokenOf(idp))).toBe('dana');
  await idp.control('rotate-key', {});
  expect(await verify(await tokenOf(idp))).toBe('dana');
  await expect.poll(idp.stderr).toMatch(/cannot keep its keys.*FEDCM_KEYS_DIR/);
});

test.for(['ES256', 'RS256'])(
  'a rotated %s key reaches the backend, and leaves other tests alone',
  async (algorithm) => {
    const fixed = await startProcess();
    const [verify, shared] = [backendOf(fixed, { cooldownDuration: 0 }), await kidsOf(fixed)];
    const options = { issuer: fixed.issuer, algorithm };
    const [idp, other] = [await startIdp(options), await startIdp(options)];
    const before = await tokenOf(idp);
    const coolingDown = backendOf(fixed, { cooldownDuration: Number.POSITIVE_INFINITY });
    await Promise.all([verify(before), coolingDown(before)]);

    idp.rotateKey();
    const after = await tokenOf(idp);
    expect(decodeProtectedHeader(after).alg).toBe(algorithm);
    expect(await kidsOf(fixed)).toEqual([...shared, kidOf(after)]);
    expect(await kidsOf(idp)).toEqual([...shared, kidOf(after)]);
    expect([await verify(after), await verify(before)]).toEqual(['dana', 'dana']);
    expect(await idp.verify(after, 'shop')).toMatchObject({ sub: 'dana' });
    await expect(coolingDown(after)).rejects.toMatchObject({ code: 'ERR_JWKS_NO_MATCHING_KEY' });
    for (const each of [other, await startIdp(options)]) expect(kidOf(await tokenOf(each))).toBe(kidOf(before));
  },
);

test('the next rotation, reset() and close() each withdraw a rotated key', async () => {
  const [idp, other] = [await startIdp(), await startIdp()];
  const shared = await kidsOf(other);
  idp.rotateKey();
  const first = await tokenOf(idp);
  idp.rotateKey();
  expect(await kidsOf(other)).toEqual([...shared, kidOf(await tokenOf(idp))]);
  await expect(idp.verify(first, 'shop')).rejects.toMatchObject({ code: 'ERR_JWKS_NO_MATCHING_KEY' });
  idp.reset();
  expect([await kidsOf(other), kidOf(await tokenOf(idp))]).toEqual([shared, shared[0]]);
  idp.rotateKey();
  await idp.close();
  expect(readdirSync(folder())).toEqual([KEY_FILE]);
});

test("a killed process's rotated key goes after an hour, and one in use stays", async () => {
  const [killed, idp, reader] = [await startProcess(), await startIdp(), await startIdp()];
  const shared = await kidsOf(reader);
  await killed.control('rotate-key', {});
  await killed.stop('SIGKILL');
  idp.rotateKey();
  expect(await kidsOf(reader)).toHaveLength(4);

  mkdirSync(join(folder(), 'unrelated'));
  const earlier = new Date(Date.now() - 61 * 60_000);
  for (const name of readdirSync(folder())) utimesSync(join(folder(), name), earlier, earlier);
  const kid = kidOf(await tokenOf(idp));
  expect(readdirSync(folder()).sort()).toEqual([`rotated-${kid}.json`, KEY_FILE, 'unrelated']);
  expect(await kidsOf(reader)).toEqual([...shared, kid]);
});
