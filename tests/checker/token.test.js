// The checker verifies the token as a site's backend would.
import { decodeJwt, exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { expect, test } from 'vitest';
import { listen, startChecked } from './from-node.js';

const own = await generateKeyPair('ES256', { extractable: true });
const ownKey = await exportJWK(own.publicKey);
const otherKey = await exportJWK((await generateKeyPair('ES256')).publicKey);
const now = () => Math.floor(Date.now() / 1000);
const sign = (claims, header = { alg: 'ES256' }, key = own.privateKey) =>
  new SignJWT(claims).setProtectedHeader(header).sign(key);

async function serveKeys(body, status = 200) {
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  return `http://127.0.0.1:${await listen((_, response) => response.writeHead(status).end(text))}/keys`;
}

/** `makeToken` gets the claims of a sound token. */
async function checkToken(makeToken, change) {
  const { idp, check } = await startChecked();
  idp.configure({ shapeToken: (jwt) => makeToken(decodeJwt(jwt)) });
  const outcome = await check({ jwks: await serveKeys({ keys: [otherKey, ownKey] }), ...change });
  expect(outcome.json).not.toMatch(/eyJ|S3CRET/);
  return outcome;
}

test.for([
  ['expired', 'token-expired'],
  ['wrong-audience', 'token-wrong-audience'],
  ['wrong-nonce', 'token-wrong-nonce'],
  ['bad-signature', 'token-bad-signature'],
])("the test provider's fault %s is %s", async ([tokenFault, code]) => {
  const { idp, check, headersTo } = await startChecked();
  const sound = await check({ jwks: idp.jwksURL });
  expect([sound.codes, sound.resultOf('token').status]).toEqual([[], 'passed']);
  idp.configure({ tokenFault });
  const { codes, json } = await check({ jwks: idp.jwksURL });
  expect(codes).toEqual([`error ${code}`]);
  expect(json).not.toContain('eyJ');
  expect(headersTo('/jwks.json').map(({ cookie }) => cookie)).toEqual([undefined]);
});

test.for([
  ['is not signed', (c) => new UnsecuredJWT(c).encode(), 'token-bad-signature', 'not signed'],
  ['has a shared secret', (c) => sign(c, { alg: 'HS256' }, new Uint8Array(32)), 'token-bad-signature', 'shared secret'],
  ['names an unknown key', (c) => sign(c, { alg: 'ES256', kid: 'S3CRET' }), 'token-bad-signature', 'No key fits'],
  ['has no audience', (c) => sign({ ...c, aud: undefined }), 'token-wrong-audience', 'missing'],
  ['has a longer audience', (c) => sign({ ...c, aud: 'shop-S3CRET' }), 'token-wrong-audience', '"shop"'],
  ['has no nonce', (c) => sign({ ...c, nonce: undefined }), 'token-wrong-nonce', 'has none'],
  ['has no expiry', (c) => sign({ ...c, exp: undefined }), 'token-never-expires', 'missing'],
  ['expires in milliseconds', (c) => sign({ ...c, exp: Date.now() }), 'token-never-expires', 'milliseconds'],
  ['starts later', (c) => sign({ ...c, nbf: now() + 3600 }), 'token-not-yet-valid', '"nbf"'],
  ["is another account's", (c) => sign({ ...c, sub: 'bob' }), 'token-wrong-subject', 'not asked for'],
  ['is "undefined"', () => 'undefined', 'token-not-jwt', 'the text "undefined"'],
  ['is a code', () => 'S3CRET', 'token-not-jwt', 'three parts'],
  ['only looks like a JWT', () => 'S3CRET.b.c', 'token-not-jwt', 'base64url'],
  ['is encrypted', () => 'a.b.c.d.e', 'token-not-jwt', 'encrypted'],
  ['is an object', () => ({ code: 'S3CRET' }), 'token-not-jwt', 'no "id_token"'],
])('a token that %s is an error', async ([, makeToken, code, text]) => {
  const { codes, words } = await checkToken(makeToken);
  expect([codes, words]).toEqual([[`error ${code}`], expect.stringContaining(text)]);
});

test.for([
  ['has several audiences', (c) => sign({ ...c, aud: ['api', 'shop'] })],
  ['has a pairwise subject', (c) => sign({ ...c, sub: 'f81d4fae' })],
  ['comes from a clock that is a little ahead', (c) => sign({ ...c, nbf: now() + 20 })],
  ['is in an object', async (c) => ({ id_token: await sign(c) })],
  ['is in JSON text', async (c) => JSON.stringify({ id_token: await sign(c) })],
  ['has the nonce of the params', sign, { params: '{"nonce":"inner"}' }],
  ['has the nonce of the form', (c) => sign({ ...c, nonce: 'outer' }), { nonce: 'outer', params: '{"nonce":"inner"}' }],
  ['has no nonce, as none was sent', sign, { nonce: '' }],
])('a token that %s passes', async ([, makeToken, change]) => {
  const { codes, resultOf } = await checkToken(makeToken, change);
  expect([codes, resultOf('token').status]).toEqual([[], 'passed']);
});

test('a nonce that is only in the params must come back too', async () => {
  const change = { nonce: '', params: '{"nonce":"inner"}' };
  const { codes, words } = await checkToken((claims) => sign({ ...claims, nonce: undefined }), change);
  expect([codes, words]).toEqual([['error token-wrong-nonce'], expect.stringContaining('sent in "params"')]);
});

test.for([
  ['is missing', ['', 404], 'jwks-unusable', 'status is 404'],
  ['is a page', ['<p>S3CRET'], 'jwks-unusable', 'not JSON'],
  ['is a discovery document', [{ jwks_uri: '/keys' }], 'jwks-unusable', 'Give its jwks_uri'],
  ['has no keys', [{ keys: [] }], 'jwks-unusable', 'no key'],
  ['has a list of strings', [{ keys: ['S3CRET'] }], 'jwks-unusable', 'array of objects'],
  ['has a damaged key', [{ keys: [{ ...ownKey, x: 'AA' }] }], 'token-bad-signature', 'cannot be used'],
  ['has a private key', [{ keys: [{ ...ownKey, d: 'S3CRET' }] }], 'jwks-has-secret', 'keys[0]'],
  ['has a shared key', [{ keys: [ownKey, { kty: 'oct', k: 'S3CRET' }] }], 'jwks-has-secret', 'keys[1]'],
])('a key set that %s is an error', async ([, answer, code, text]) => {
  const { codes, words } = await checkToken(sign, { jwks: await serveKeys(...answer) });
  expect([codes, words]).toEqual([[`error ${code}`], expect.stringContaining(text)]);
});

test('the claims are checked even if the key set is out of reach', async () => {
  const jwks = `http://127.0.0.1:${await listen(({ socket }) => socket.destroy())}/keys`;
  const { codes } = await checkToken((claims) => sign({ ...claims, aud: 'other' }), { jwks });
  expect(codes).toEqual(['error jwks-unusable', 'error token-wrong-audience']);
});

test('a continuation leaves no token to verify, which is an error only if that was asked for', async () => {
  const { idp, check } = await startChecked();
  idp.configure({ continuation: true });
  const { codes, words } = await check({ jwks: idp.jwksURL });
  expect([codes, words]).toEqual([['error check-not-run'], expect.stringMatching(/continue in a window.*no further/s)]);
  expect((await check()).codes).toEqual([]);
});

test('without a key set a token is said to be unverified, and only a placeholder fails', async () => {
  const { idp, check } = await startChecked();
  for (const token of ['undefined', 'null', '', ' ', '[object Object]', null, {}]) {
    idp.configure({ shapeToken: () => token });
    const { codes, resultOf } = await check();
    expect([token, codes, resultOf('token').status]).toEqual([token, ['error token-placeholder'], 'failed']);
  }
  idp.configure({ shapeToken: () => ({ code: 'opaque' }) });
  const { codes, resultOf } = await check();
  expect(codes).toEqual([]);
  expect(resultOf('token')).toMatchObject({ status: 'not-checked', reason: expect.stringContaining('not verified') });
  await expect(check({ jwks: idp.jwksURL, assertion: false })).rejects.toThrow('needs the assertion');
});
