// What the example provider must do, and the checker cannot see.
import { decodeJwt } from 'jose';
import * as client from 'openid-client';
import { expect, test } from 'vitest';
import { readSettings } from '../../examples/provider/src/settings.ts';
import {
  copyExample,
  EXAMPLE,
  editedExample,
  muteNotices,
  PASSWORD,
  SECRET,
  SITE,
  startExample,
  Visitor,
} from './example-provider.js';
import { run, scratchFolder } from './shell.js';
import { NO_ERRORS } from './shop.js';

const scratch = scratchFolder();
muteNotices();

const REFUSED = { error: { error: 'access_denied', code: 'access_denied' } };
const visit = async (context, settings) => new Visitor(await startExample(context, settings));
const accountOf = async (visitor) => (await visitor.fedcm('accounts')).accounts?.[0];
const claimsFor = async (visitor, form) =>
  decodeJwt((await visitor.fedcm('assertion', { account_id: 'alice', ...form })).token);
const xsrfIn = ({ text }) => /name="xsrf" value="([^"]+)"/.exec(text)[1];

/** The shop's side of an ordinary sign-in, by a client library. */
async function redirectSignIn({ issuer }) {
  const config = await client.discovery(new URL(issuer), 'shop', undefined, client.None(), {
    execute: [client.allowInsecureRequests, client.enableNonRepudiationChecks],
  });
  const pkceCodeVerifier = client.randomPKCECodeVerifier();
  const start = client.buildAuthorizationUrl(config, {
    redirect_uri: `${SITE}/callback`,
    scope: 'openid email',
    code_challenge: await client.calculatePKCECodeChallenge(pkceCodeVerifier),
    code_challenge_method: 'S256',
  });
  return {
    start,
    finish: ({ location }) => client.authorizationCodeGrant(config, location, { pkceCodeVerifier }),
    userInfo: ({ access_token }) => client.fetchUserInfo(config, access_token, 'alice'),
  };
}

test('it compiles', async () => {
  const cwd = copyExample(EXAMPLE, scratch);
  expect(await run('node', ['node_modules/typescript/bin/tsc'], { cwd })).toEqual(NO_ERRORS);
});

test('the redirect sign-in works, and shares its session and its grant with FedCM', async (context) => {
  const alice = await visit(context);
  const { start, finish, userInfo } = await redirectSignIn(alice);
  const consent = await alice.logIn('alice@example.com', start);
  expect(consent.text).toContain('Example shop asks for: openid, email.');
  expect(alice.statuses).toEqual(['logged-in']);
  expect(await accountOf(alice)).toMatchObject({ id: 'alice', approved_clients: [] });

  const tokens = await finish(await alice.go(consent.url, { form: { allow: 'yes' } }));
  expect(await userInfo(tokens)).toEqual({ sub: 'alice', email: 'alice@example.com' });
  expect((await accountOf(alice)).approved_clients).toEqual(['shop']);
  const claims = await claimsFor(alice, { fields: 'name,email' });
  expect([claims.email, claims.name]).toEqual(['alice@example.com', undefined]);

  expect(await alice.fedcm('disconnect', { account_hint: 'alice@example.com' })).toEqual({ account_id: 'alice' });
  expect((await accountOf(alice)).approved_clients).toEqual([]);
  await expect(userInfo(tokens)).rejects.toMatchObject({ status: 401 });
  const refusal = await alice.go((await alice.go(start)).url, { form: {} });
  expect(refusal.location.searchParams.get('error')).toBe('access_denied');
});

test('a token has only the fields that the site asks for and the user has been told of', async (context) => {
  const alice = await visit(context);
  await alice.logIn();
  const fieldsIn = async (form) => {
    const claims = await claimsFor(alice, form);
    return ['name', 'email', 'picture', 'given_name'].filter((name) => name in claims);
  };
  expect(await fieldsIn({ fields: 'name,tel', disclosure_shown_for: 'name,tel' })).toEqual(['name']);
  expect(await fieldsIn({ fields: 'name,email,picture' })).toEqual(['name']);
  expect(await fieldsIn({})).toEqual([]);
});

test('the nonce may come in either place, and bad params are refused', async (context) => {
  const alice = await visit(context);
  await alice.logIn();
  expect((await claimsFor(alice, { nonce: 'a' })).nonce).toBe('a');
  expect((await claimsFor(alice, { params: '{"nonce":"b"}' })).nonce).toBe('b');
  for (const params of ['{', 'null'])
    expect((await alice.fedcm('assertion', { account_id: 'alice', params })).error.error).toBe('invalid_request');
});

test('a wrong name or password logs nobody in, and stays text', async (context) => {
  const visitor = await visit(context);
  const { url } = await visitor.go('/login');
  for (const form of [{}, { name: 'alice', password: 'wrong' }, { name: '"><b>', password: PASSWORD }]) {
    const { status, text } = await visitor.go(url, { form });
    expect([status, text.includes('is wrong'), text.includes('<b>')]).toEqual([401, true, false]);
  }
  expect([await visitor.fedcm('accounts'), visitor.statuses]).toEqual([REFUSED, []]);
});

test('another site, whose requests have the session cookie, can neither log in, consent nor log out', async (context) => {
  const alice = await visit(context);
  const forge = async (url, form) => (await alice.send(url, { form, crossSite: true })).status;
  expect(await forge((await alice.go('/login')).url, { name: 'bob', password: PASSWORD })).toBe(401);
  const consent = await alice.logIn('alice', (await redirectSignIn(alice)).start);
  expect(alice.cookieHeader({ crossSite: true })).toContain('_session=');
  expect(await forge(consent.url, { allow: 'yes' })).toBe(401);
  await alice.send('/session/end', { crossSite: true });
  expect(await forge('/session/end/confirm', { logout: 'yes' })).toBe(400);
  expect(await accountOf(alice)).toMatchObject({ id: 'alice', approved_clients: [] });
});

test('a logout is announced, and ends the session', async (context) => {
  const alice = await visit(context);
  await alice.logIn();
  const cookies = new Map(alice.cookies);
  const xsrf = xsrfIn(await alice.go('/session/end'));
  expect((await alice.go('/session/end/confirm', { form: { xsrf, logout: 'yes' } })).text).toContain('logged out');
  expect(alice.statuses.at(-1)).toBe('logged-out');
  expect(await Object.assign(alice, { cookies }).fedcm('accounts')).toEqual(REFUSED);
});

test('the login page ends at once for a user who is logged in, unless the site hints at an account', async (context) => {
  const alice = await visit(context);
  await alice.logIn();
  // Chromium fetches the accounts on the first announcement, so the session's id must not change after it.
  expect(alice.statuses.splice(0)).toEqual(['logged-in']);
  expect((await alice.go('/login')).text).toContain('/logged-in.js');
  expect((await alice.go('/login?login_hint=bob')).text).toContain('value="bob"');
  expect(alice.statuses).toEqual(['logged-in']);
});

test('the login for tests needs its secret, and does not exist without one', async (context) => {
  const [withSecret, without] = [await visit(context), await visit(context, { testLoginSecret: undefined })];
  for (const query of ['', '?secret=', `?secret=${SECRET}x`]) await withSecret.go(`/test-login${query}`);
  expect(await withSecret.fedcm('accounts')).toEqual(REFUSED);
  await withSecret.go(`/test-login?secret=${SECRET}`);
  expect((await accountOf(withSecret)).id).toBe('alice');

  expect((await without.go(`/test-login?secret=${SECRET}`)).status).toBe(404);
  for (const state of ['', 'undefined', SECRET])
    await without.go(`/auth?client_id=example-id&response_type=none&scope=openid&state=${state}`);
  expect(await without.fedcm('accounts')).toEqual(REFUSED);
});

test('a client that has not opted in gets no token, and its origins must be a list', async (context) => {
  const alice = await visit(context);
  await alice.logIn();
  const form = { client_id: 'example-id', account_id: 'alice' };
  for (const Origin of [alice.issuer, SITE]) {
    const headers = { 'Sec-Fetch-Dest': 'webidentity', Origin };
    expect((await alice.send('/fedcm/assertion', { form, headers })).status).toBe(403);
  }
  // A string has `includes` too, and would match a part of itself.
  const app = await editedExample(scratch, [
    ['provider.ts', 'fedcm_origins: [shopOrigin]', 'fedcm_origins: shopOrigin'],
  ]);
  expect((await (await visit(context, { app })).send('/fedcm/client-metadata?client_id=shop')).status).toBe(400);
});

test("helmet's defaults hold wherever FedCM needs no exception", async (context) => {
  const visitor = await visit(context);
  for (const path of ['/', '/login', '/auth', '/logged-in.js', '/fedcm/assertion', '/fedcm/disconnect']) {
    const { headers } = await visitor.send(path);
    expect(Object.fromEntries(headers), path).toMatchObject({
      'cross-origin-resource-policy': 'same-origin',
      'cross-origin-opener-policy': 'same-origin',
      'x-frame-options': 'SAMEORIGIN',
    });
  }
});

test('behind a proxy that ends TLS, its URLs and cookies are secure', async (context) => {
  const visitor = await visit(context, { issuer: 'https://idp.example' });
  const headers = { 'X-Forwarded-Proto': 'https', 'X-Forwarded-Host': 'idp.example' };
  const { text } = await visitor.send('/.well-known/openid-configuration', { headers });
  expect(JSON.parse(text).jwks_uri).toBe('https://idp.example/jwks.json');
  await visitor.send((await visitor.send('/login')).location, { headers });
  expect(visitor.cookies.get('_interaction')).toContain('; secure');
});

test('settings that are missing or unsafe are refused', () => {
  const env = {
    PORT: '1',
    ISSUER: 'https://idp.example/',
    SHOP_ORIGIN: SITE,
    DEMO_PASSWORD: 'p',
    TEST_LOGIN_SECRET: '',
  };
  expect(readSettings(env)).toEqual({ port: 1, issuer: 'https://idp.example', shopOrigin: SITE, demoPassword: 'p' });
  const faults = [
    ['DEMO_PASSWORD', ''],
    ['ISSUER', 'http://idp.example'],
    ['ISSUER', 'http://localhost.example'],
    ['SHOP_ORIGIN', 'shop'],
    ['TEST_LOGIN_SECRET', 'short'],
  ];
  for (const [name, value] of faults) expect(() => readSettings({ ...env, [name]: value })).toThrow(name);
});
