import { expect } from 'vitest';
import { ALICE, BOB, html, script } from '../harness/world.js';
import { scenariosOf } from './scenario.js';

const { lightScenario, scenario } = scenariosOf(import.meta.url, {
  inNode: true,
  sample: [
    /^token: {/,
    /no CORS headers/,
    /until ErrorMoreDetails/,
    /resolves with "text"/,
    /cannot resolve it/,
    /with(out)? activation/,
  ],
});

for (const token of [null, false, 0, '', [1, 'a'], { a: { b: [null, 1.5, 'é'] } }]) {
  lightScenario(`token: ${JSON.stringify(token)}`, async (t, world) => {
    world.serve('/assertion', { json: { token } });
    const call = await t.get();
    await t.select();
    expect(await call.result()).toEqual({ token, isAutoSelected: false, configURL: t.provider().configURL });
  });
}

const fails = (name, code, respond, expected = {}) =>
  lightScenario(`assertion: ${name}`, async (t, world) => {
    world.serve('/assertion', respond(world));
    const call = await t.get();
    await t.select();
    await t.dismiss('Error');
    const { error = '', url = '' } = expected;
    expect(world.normalize(await call.fails('IdentityCredentialError', code))).toMatchObject({
      error,
      code: error,
      url,
    });
  });

const token = { token: 'secret' };
const ACAO = 'Access-Control-Allow-Origin';
fails('no CORS headers', 'assertion-cors', () => ({ json: token, cors: false }));
fails('CORS for another origin', 'assertion-cors', (world) => ({
  json: token,
  headers: { [ACAO]: world.origin('other') },
}));
fails('CORS with a trailing slash', 'assertion-cors', (world) => ({
  json: token,
  headers: { [ACAO]: `${world.rp}/` },
}));
fails('CORS for two origins', 'assertion-cors', (world) => ({
  json: token,
  headers: { [ACAO]: [world.rp, world.rp] },
}));
fails('CORS for *', 'assertion-cors-wildcard', () => ({ json: token, headers: { [ACAO]: '*' } }));
fails('CORS without credentials', 'assertion-cors', () => ({
  json: token,
  headers: { 'Access-Control-Allow-Credentials': null },
}));
fails('an error without CORS stays hidden', 'assertion-http-error', () => ({
  status: 500,
  json: { error: { error: 'access_denied' } },
  cors: false,
}));
fails('an empty object', 'assertion-no-token', () => ({ json: {} }));
fails('an earlier name for token', 'assertion-earlier-name', () => ({ json: { id_token: 'secret' } }));
fails('a bare string in error', 'assertion-error-not-object', () => ({ json: { error: 'access_denied' } }));
fails('a token with a 403', 'assertion-http-error', () => ({ status: 403, json: token }));
fails('500 is server_error', 'assertion-http-error', () => ({ status: 500, json: {} }), { error: 'server_error' });
fails(
  '503 is temporarily_unavailable',
  'assertion-http-error',
  () => ({ status: 503, type: 'text/html', body: 'Busy' }),
  { error: 'temporarily_unavailable' },
);

const withError = (name, error, expected, rest) =>
  fails(
    name,
    'assertion-error',
    (world) => ({ ...rest, json: { ...token, error: typeof error === 'function' ? error(world) : error } }),
    expected,
  );
withError(
  'an error outranks a token',
  { error: 'access_denied', url: '/why' },
  { error: 'access_denied', url: 'https://idp.test/why' },
);
withError('an error with status 400', { error: 'invalid_request' }, { error: 'invalid_request' }, { status: 400 });
withError('an error under "code"', { code: 'custom' }, { error: 'custom' });
withError('"error" outranks "code"', { code: 'old', error: 'new' }, { error: 'new' });
withError('an empty error', {}, {});
withError('an empty error with status 500', {}, {}, { status: 500 });
withError('a same-site error URL', (world) => ({ error: 'x', url: `${world.origin('help.idp')}/why` }), {
  error: 'x',
  url: 'https://help.idp.test/why',
});
withError('a cross-site error URL is dropped', (world) => ({ error: 'x', url: `${world.origin('other')}/why` }), {
  error: 'x',
});

scenario('assertion: a same-origin RP needs no CORS', async (t, world) => {
  world.serve('/assertion', { json: { token: 'token of alice' }, cors: false });
  await t.open({ url: `${t.idp}/` });
  await t.signIn();
});

for (const button of ['ErrorGotIt', 'ErrorMoreDetails']) {
  scenario(
    `error dialog: the call is pending until ${button}`,
    async (t, world) => {
      world.serve('/assertion', { json: { error: { error: 'access_denied', url: '/why' } } });
      world.serve('/why', script('close()'));
      await t.open();
      const call = await t.get();
      await t.select();
      await t.dialog('Error');
      expect(await call.isPending()).toBe(true);
      await t.fedcm.clickDialogButton(button);
      await call.fails('IdentityCredentialError');
      if (button === 'ErrorMoreDetails') await expect.poll(() => world.received('/why')).toHaveLength(1);
      // It starts no cooldown.
      await t.get();
      await t.dialog();
    },
    { inWindow: true },
  );
}

async function continueWith(t, world, code, options) {
  world.serve('/assertion', { json: { continue_on: '/continue?step=1' } });
  world.serve('/continue', script(code));
  await t.open();
  const call = await t.get(options);
  await t.select();
  return call;
}

for (const value of ['text', null, { nested: [1, false] }]) {
  scenario(`continuation: resolves with ${JSON.stringify(value)}`, async (t, world) => {
    const call = await continueWith(t, world, `IdentityProvider.resolve(${JSON.stringify(value)})`);
    expect(await call.result()).toMatchObject({ token: value });
  });
}

scenario('continuation: accountId names the account that is connected', async (t, world) => {
  world.accounts([ALICE, BOB]);
  await (await continueWith(t, world, 'IdentityProvider.resolve("t", { accountId: "bob" })')).result();
  await t.get();
  const { accounts } = await t.dialog();
  expect(accounts.map(({ accountId, loginState }) => `${accountId} ${loginState}`)).toEqual([
    'bob SignIn',
    'alice SignUp',
  ]);
});

scenario('continuation: close() fails the call', async (t, world) => {
  await (await continueWith(t, world, 'IdentityProvider.close()')).fails('NetworkError', 'continuation-closed');
});

scenario('continuation: another origin cannot resolve it, but may lead back', async (t, world) => {
  const away = `${world.origin('www.idp')}/away`;
  world.serve(
    away,
    script(`IdentityProvider.resolve('stolen').catch((e) => { location = '${t.idp}/back#' + e.name; })`),
  );
  world.serve('/back', script('IdentityProvider.resolve(location.hash)'));
  const call = await continueWith(t, world, `location = '${away}'`);
  expect(await call.result()).toMatchObject({ token: '#NotAllowedError' });
});

scenario('continuation: another window cannot resolve it', async (t, world) => {
  const release = Promise.withResolvers();
  world.serve('/release', () => release.promise);
  const call = await continueWith(t, world, 'fetch("/release").then(() => IdentityProvider.resolve("own"))');
  const frame = await t.embed(`${t.idp}/frame`);
  await (await t.call('IdentityProvider.resolve("stolen")', frame)).fails(
    'NotAllowedError',
    'resolve-outside-continuation',
  );
  release.resolve(html());
  expect(await call.result()).toMatchObject({ token: 'own' });
});

scenario('continuation: a token outranks it', async (t, world) => {
  world.serve('/assertion', { json: { token: 'token of alice', continue_on: '/continue' } });
  await t.open();
  await t.signIn();
  expect(world.received('/continue')).toEqual([]);
});

scenario('continuation: a cross-origin URL is refused', async (t, world) => {
  world.serve('/assertion', { json: { continue_on: `${world.origin('www.idp')}/continue` } });
  await t.open();
  const call = await t.get();
  await t.select();
  await call.fails('NetworkError', 'continuation-cross-origin');
});

const afterSignIn = (name, run) =>
  scenario(`continuation: ${name}`, async (t, world) => {
    await t.open();
    await t.signIn();
    world.serve('/assertion', { json: { continue_on: '/continue' } });
    world.serve('/continue', script('IdentityProvider.resolve("continued")'));
    await run(t);
  });
afterSignIn('refused under silent mediation', async (t) =>
  (await t.get({ mediation: 'silent' })).fails('NetworkError', 'continuation-not-allowed'),
);
afterSignIn('refused on auto re-authentication without activation', async (t) =>
  (await t.getWithoutActivation({ mediation: 'optional' })).fails('NetworkError', 'continuation-not-allowed'),
);
afterSignIn('allowed on auto re-authentication with activation', async (t) =>
  expect(await (await t.activate().then(() => t.get({ mediation: 'optional' }))).result()).toMatchObject({
    token: 'continued',
    isAutoSelected: true,
  }),
);
