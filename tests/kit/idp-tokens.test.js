// The test provider's tokens and options, as a backend and a test's author meet them.
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { startDemo, startTestIdp } from 'fedcm-mediator/test-idp';
import { createRemoteJWKSet, decodeJwt, decodeProtectedHeader, jwtVerify } from 'jose';
import { allowInsecureRequests, discovery } from 'openid-client';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  accountsOf,
  assertion,
  DANA,
  headersFor,
  ownKeyFolder,
  startIdp,
  tokenOf,
  watchWarnings,
} from './idp-client.js';

ownKeyFolder({ keep: true });

const GOOGLE = 'https://accounts.google.com';

describe('discovery', () => {
  const discover = async (url) =>
    (
      await discovery(new URL(url), 'shop', undefined, undefined, { execute: [allowInsecureRequests] })
    ).serverMetadata();

  test('openid-client accepts it, and every URL in it is served', async () => {
    const idp = await startIdp();
    const { issuer, ...rest } = await discover(idp.issuer);
    expect([issuer, rest.id_token_signing_alg_values_supported]).toEqual([idp.origin, ['ES256', 'RS256']]);
    expect(Object.values(rest).filter((value) => /^http/.test(value))).toEqual([idp.jwksURL]);
    expect((await fetch(rest.jwks_uri)).status).toBe(200);
  });

  test('it is also under an issuer that has a path', async () => {
    const idp = await startIdp();
    idp.configure({ issuer: `${idp.origin}/realms/shop` });
    expect(await discover(idp.issuer)).toMatchObject({ issuer: `${idp.origin}/realms/shop` });
  });

  test.for([undefined, GOOGLE])(
    "the manual's backend verifies a worker's tokens, with the issuer %s",
    async (issuer) => {
      const fixed = await startIdp({ issuer });
      const [, code] = /^```ts\n(.*?)^```/ms.exec(readFileSync('docs/test-provider.md', 'utf8'));
      mkdirSync('.cache', { recursive: true });
      const folder = mkdtempSync(resolve('.cache/backend-'));
      onTestFinished(() => rmSync(folder, { recursive: true }));
      writeFileSync(join(folder, 'backend.mts'), code.replace('http://localhost:4000', fixed.origin));
      const { verify } = await import(/* @vite-ignore */ join(folder, 'backend.mts'));

      const worker = await startIdp({ issuer: fixed.issuer, clients: { 'test-client': ['*'] } });
      const signIn = async () => verify(await tokenOf(worker, { client_id: 'test-client', nonce: 'n-1' }), 'n-1');
      expect(await signIn()).toMatchObject({ iss: issuer ?? fixed.origin, sub: 'dana' });
      worker.rotateKey();
      expect(await signIn()).toMatchObject({ sub: 'dana' });
      worker.configure({ tokenFault: 'wrong-nonce' });
      await expect(signIn()).rejects.toThrow('Wrong nonce');
    },
  );
});

describe.for(['ES256', 'RS256'])('with %s', (algorithm) => {
  async function signIn(tokenFault) {
    const idp = await startIdp({ algorithm });
    const sound = await tokenOf(idp, { nonce: 'n-1' });
    idp.configure({ tokenFault });
    const token = await tokenOf(idp, { nonce: 'n-1' });
    const keys = createRemoteJWKSet(new URL(idp.jwksURL));
    const expected = { issuer: idp.issuer, audience: 'shop', algorithms: [algorithm], clockTolerance: '10 minutes' };
    expect(decodeProtectedHeader(token)).toEqual(decodeProtectedHeader(sound));
    return { idp, token, verify: async (change) => (await jwtVerify(token, keys, { ...expected, ...change })).payload };
  }

  test('a token verifies, and has the usual claims', async () => {
    const { idp, token, verify } = await signIn();
    const claims = await verify();
    const { name, email } = DANA;
    const times = { iat: expect.any(Number), exp: claims.iat + 300 };
    expect(claims).toEqual({ iss: idp.origin, sub: 'dana', aud: 'shop', nonce: 'n-1', name, email, ...times });
    expect(await idp.verify(token, 'shop')).toEqual(claims);
  });

  test('expired is only too old', async () => {
    const { token, verify } = await signIn('expired');
    await expect(verify()).rejects.toMatchObject({ code: 'ERR_JWT_EXPIRED', claim: 'exp' });
    expect(await verify({ currentDate: new Date(decodeJwt(token).iat * 1000) })).toMatchObject({ nonce: 'n-1' });
  });

  test('wrong-audience is only for another client', async () => {
    const { verify } = await signIn('wrong-audience');
    await expect(verify()).rejects.toMatchObject({ code: 'ERR_JWT_CLAIM_VALIDATION_FAILED', claim: 'aud' });
    expect(await verify({ audience: undefined })).toMatchObject({ nonce: 'n-1' });
  });

  test('wrong-nonce only has another nonce', async () => {
    const { verify } = await signIn('wrong-nonce');
    expect((await verify()).nonce).toMatch(/^wrong-nonce-/);
  });

  test('bad-signature only has another signature', async () => {
    const { idp, token, verify } = await signIn('bad-signature');
    await expect(verify()).rejects.toMatchObject({ code: 'ERR_JWS_SIGNATURE_VERIFICATION_FAILED' });
    const claims = decodeJwt(token);
    expect(claims).toMatchObject({ iss: idp.issuer, aud: 'shop', nonce: 'n-1' });
    expect(claims.exp * 1000).toBeGreaterThan(Date.now());
  });
});

test('a function chooses the fault for each request', async () => {
  const idp = await startIdp({ tokenFault: ({ params }) => (params.nonce === 'old' ? 'expired' : undefined) });
  await expect(idp.verify(await tokenOf(idp, { nonce: 'old' }), 'shop')).rejects.toThrow('"exp"');
  expect(await idp.verify(await tokenOf(idp, { nonce: 'new' }), 'shop')).toMatchObject({ nonce: 'new' });
});

test("an account's claims go into its token only, and a fault overrules them", async () => {
  const claims = { sub: '1001', aud: ['shop', 'api'], email_verified: true, roles: ['admin'] };
  const idp = await startIdp({ accounts: [{ ...DANA, claims }] });
  expect(await accountsOf(idp)).toEqual([{ ...DANA, login_hints: [DANA.id, DANA.email], approved_clients: [] }]);
  expect(await idp.verify(await tokenOf(idp), 'shop')).toMatchObject({ ...claims, name: DANA.name });
  idp.configure({ tokenFault: 'wrong-audience' });
  await expect(idp.verify(await tokenOf(idp), 'shop')).rejects.toThrow('"aud"');
});

test.for([
  ['beside', { nonce: 'n-1', params: '{"response_type":"id_token"}' }],
  ['inside', { params: '{"nonce":"n-1"}' }],
  ['both beside and inside', { nonce: 'other', params: '{"nonce":"n-1"}' }],
])('a nonce may be %s params', async ([, form]) => {
  expect(decodeJwt(await tokenOf(await startIdp(), form)).nonce).toBe('n-1');
});

test('shapeToken may be async and return an object, after a continuation too', async () => {
  const idp = await startIdp({ shapeToken: async (jwt, { accountId }) => ({ jwt, accountId }) });
  const token = await tokenOf(idp);
  expect([token.accountId, (await idp.verify(token.jwt, 'shop')).sub]).toEqual(['dana', 'dana']);

  idp.configure({ continuation: true });
  const url = new URL((await assertion(idp)).continue_on, idp.origin);
  const headers = { ...(await headersFor(idp)), origin: idp.origin };
  const page = await (await fetch(url, { method: 'POST', headers, body: url.searchParams })).text();
  expect(page).toMatch(/\(\{"jwt":"ey[\w.-]+","accountId":"dana"\}\)/);
});

test.for([
  [{ shapeToken: () => undefined }, 'shapeToken must return a JSON value'],
  [{ shapeToken: () => Promise.reject(new Error('No shape')) }, 'No shape'],
  [{ tokenFault: () => 'late' }, 'tokenFault returned "late"'],
])('a faulty hook fails the sign-in, and is reported: %#', async ([options, reason]) => {
  const warnings = watchWarnings();
  const idp = await startIdp(options);
  expect(await assertion(idp)).toMatchObject({ error: { error: 'server_error' } });
  expect(warnings).toEqual([expect.stringContaining(reason)]);
  expect(await accountsOf(idp)).toMatchObject([{ approved_clients: [] }]);
});

test("verify() and the demo refuse another provider's tokens by their issuer", async () => {
  const [idp, other] = [await startIdp(), await startIdp({ clients: { shop: ['*'], demo: ['*'] } })];
  await expect(idp.verify(await tokenOf(other), 'shop')).rejects.toMatchObject({ claim: 'iss' });
  for (const each of [idp, other]) each.configure({ issuer: GOOGLE });
  expect(await idp.verify(await tokenOf(other), 'shop')).toMatchObject({ iss: GOOGLE });

  const demo = await startDemo();
  onTestFinished(demo.close);
  const { nonce } = await (await fetch(`${demo.url}nonce`, { method: 'POST' })).json();
  other.configure({ issuer: demo.secondIdp.issuer });
  const token = await tokenOf(other, { client_id: 'demo', nonce });
  const verify = async ({ configURL }) =>
    (await fetch(`${demo.url}verify`, { method: 'POST', body: new URLSearchParams({ token, configURL }) })).json();
  expect(await verify(demo.idp)).toEqual({ error: expect.stringContaining('"iss"') });
  expect(await verify(demo.secondIdp)).toMatchObject({ claims: { nonce } });
});

test('approve() lasts until reset(), and needs a known account', async () => {
  const idp = await startIdp();
  expect(() => idp.approve('eve', 'shop')).toThrow('There is no account "eve". There are: dana.');
  expect(() => idp.approve('dana')).toThrow('client id');
  idp.approve('dana', 'shop');
  expect(await accountsOf(idp)).toMatchObject([{ approved_clients: ['shop'] }]);
  idp.reset();
  expect(await accountsOf(idp)).toMatchObject([{ approved_clients: [] }]);
});

describe('options from JavaScript', () => {
  test.for([
    [{ algorithm: 'HS256' }, /^algorithm: .*"RS256"/],
    [{ issuer: 'localhost:4000' }, /^issuer: Expected a URL/],
    [{ tokenFault: 'late' }, /^tokenFault: .*"expired"/],
    [{ shapeToken: 'Google' }, /^shapeToken: Expected "google"/],
    [{ accounts: [{ id: 'dana', claims: ['admin'] }] }, /^accounts.0.claims: Expected an object/],
  ])('%j is refused, and changes nothing', async ([options, reason]) => {
    await expect(startTestIdp(options)).rejects.toThrow(reason);
    const idp = await startIdp();
    expect(() => idp.configure({ error: 'access_denied', ...options })).toThrow(reason);
    expect(await idp.verify(await tokenOf(idp), 'shop')).toMatchObject({ sub: 'dana' });
  });

  test('a faulty option that a script can live with is a warning, and is used as it is', async () => {
    const warnings = watchWarnings();
    const idp = await startIdp({ clients: { shop: '*' } });
    expect(warnings).toEqual([expect.stringContaining('clients.shop: ')]);
    expect(await idp.verify(await tokenOf(idp), 'shop')).toMatchObject({ sub: 'dana' });
  });

  test('undefined is the default, and an unknown name is a warning', async () => {
    const warnings = watchWarnings();
    const idp = await startIdp({ algorithm: 'RS256', issuer: GOOGLE, tokenfault: 'expired' });
    expect(warnings).toEqual([expect.stringContaining('Did you mean "tokenFault"?')]);
    idp.configure({ algorithm: undefined, issuer: undefined });
    expect([decodeProtectedHeader(await tokenOf(idp)).alg, idp.issuer]).toEqual(['ES256', idp.origin]);
  });
});

describe('its port', () => {
  const listening = async (host) => {
    const server = createServer().listen(0, host);
    onTestFinished(() => void server.close());
    return once(server, 'listening').then(
      () => server,
      () => undefined,
    );
  };

  test('in use, the error says what parallel workers do', async () => {
    const { port } = new URL((await startIdp()).origin);
    await expect(startTestIdp({ port })).rejects.toMatchObject({
      code: 'EADDRINUSE',
      message: expect.stringMatching(`^Port ${port} is in use.*Parallel workers.*"issuer"`),
    });
    await expect(startTestIdp({ port: 70_000 })).rejects.toThrow(/^port: Expected a whole number/);
  });

  test('is held on both addresses of localhost', async ({ skip }) => {
    const other = await listening('::1');
    skip(!other, 'This machine has no IPv6.');
    await expect(startTestIdp({ port: other.address().port })).rejects.toThrow('is in use');
    const { port } = new URL((await startIdp()).origin);
    for (const host of ['127.0.0.1', '[::1]', 'localhost'])
      expect((await fetch(`http://${host}:${port}/jwks.json`)).status, host).toBe(200);
  });
});
