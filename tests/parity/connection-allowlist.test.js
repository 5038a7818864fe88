import { expect } from 'vitest';
import { ALICE, html, redirect, script, WELL_KNOWN } from '../harness/world.js';
import { scenariosOf } from './scenario.js';

const { scenario } = scenariosOf(import.meta.url, {
  inNode: true,
  sample: [/^a list without the (config|continuation page)$/, /^a well-known redirect, with (no|redirects=allow)/],
});

const PATHS = [WELL_KNOWN, '/config.json', '/accounts', '/metadata', '/assertion', '/disconnect', '/face.png'];
const PAGES = ['/login', '/continue', '/why'];

/** Everything of the provider's, but for `missing`. */
const allBut = (t, missing) =>
  `(${[...PATHS, ...PAGES].flatMap((path) => (path === missing ? [] : `"${t.idp}${path}"`)).join(' ')})`;

async function openWith(t, value, { name = 'Connection-Allowlist', ...options } = {}) {
  t.world.serve(t.rp, html('', { [name]: value }));
  await t.open(options);
}

/** The scenario's record shows that the request or window is missing. */
const without = (what, path, run, options) =>
  scenario(
    `a list without the ${what}`,
    async (t, world) => {
      await openWith(t, allBut(t, path));
      await run(t, world);
      expect(world.received(path)).toEqual([]);
    },
    options,
  );

/** The well-known file and the config are asked for together, and the call may end before the other has arrived. */
async function failsBeside(t, other, code) {
  const call = await t.get();
  await expect.poll(() => t.world.received(other)).toHaveLength(1);
  await call.fails('NetworkError', code);
}

without('well-known file', WELL_KNOWN, (t) => failsBeside(t, '/config.json', 'well-known-not-allowlisted'));
without('config', '/config.json', (t) => failsBeside(t, WELL_KNOWN, 'config-not-allowlisted'));

async function dismissesMismatch(t) {
  const call = await t.get();
  await t.dismiss('ConfirmIdpLogin');
  await call.fails('NetworkError', 'accounts-not-allowlisted');
}
without('accounts endpoint', '/accounts', dismissesMismatch);

scenario(
  'another site, after a list without the accounts endpoint',
  async (t, world) => {
    await openWith(t, allBut(t, '/accounts'));
    await dismissesMismatch(t);
    await t.page.goto(world.origin('other'));
    await (t.native ? (await t.get()).fails('NetworkError') : t.signIn());
  },
  { differs: 'allowlist-keeps-status' },
);

without('client metadata', '/metadata', async (t) => {
  await t.signIn();
  await t.expectWarning('client-metadata-failed', 'Connection-Allowlist');
});

without('picture', '/face.png', async (t, world) => {
  world.accounts([{ ...ALICE, picture: `${t.idp}/face.png` }]);
  const call = await t.get();
  await t.expectWarning('url-left-out', '/face.png');
  await t.select();
  await call.result();
});

without('assertion endpoint', '/assertion', async (t) => {
  const call = await t.get();
  await t.select();
  await t.press('Error', 'ErrorGotIt');
  await call.fails('IdentityCredentialError', 'assertion-not-allowlisted');
});

without('disconnect endpoint', '/disconnect', async (t) => {
  await t.signIn();
  await (await t.disconnect()).fails('NetworkError', 'disconnect-not-allowlisted');
});

without('login page', '/login', async (t, world) => {
  world.accounts([]);
  const call = await t.get();
  await t.press('ConfirmIdpLogin', 'ConfirmIdpLoginContinue');
  await call.fails('NetworkError', 'window-not-allowlisted');
});

without('continuation page', '/continue', async (t, world) => {
  world.serve('/assertion', { json: { continue_on: '/continue' } });
  const call = await t.get();
  await t.select();
  await call.fails('NetworkError', 'window-not-allowlisted');
});

without('error page', '/why', async (t, world) => {
  world.serve('/assertion', { json: { error: { error: 'access_denied', url: '/why' } } });
  const call = await t.get();
  await t.select();
  await t.press('Error', 'ErrorMoreDetails');
  await call.fails('IdentityCredentialError');
  await t.expectWarning('url-left-out', '/why');
});

scenario('a listed continuation page may redirect anywhere', async (t, world) => {
  world.serve('/assertion', { json: { continue_on: '/continue' } });
  world.serve('/continue', redirect('/unlisted'));
  world.serve('/unlisted', script('IdentityProvider.resolve("late token")'));
  await openWith(t, allBut(t));
  const call = await t.get();
  await t.select();
  expect(await call.result()).toMatchObject({ token: 'late token' });
});

for (const [parameter, isFollowed] of [
  ['', false],
  ['redirects=allow', true],
  ['redirects=block', false],
  ['redirects=anything', true],
  ['redirects="allow"', false],
]) {
  scenario(`a well-known redirect, with ${parameter || 'no parameter'}`, async (t, world) => {
    const moved = `${world.origin('other')}/moved`;
    world.serve(moved, world.standard({ url: t.idp + WELL_KNOWN, form: {} }));
    world.serve(WELL_KNOWN, redirect(moved));
    await openWith(t, `("${t.idp}")${parameter && `;${parameter}`}`);
    await (isFollowed ? t.signIn() : failsBeside(t, '/config.json', 'well-known-not-allowlisted'));
    expect(world.received(moved)).toHaveLength(isFollowed ? 1 : 0);
  });
}

/** `HOST` stands for the provider's. */
const VALUES = [
  ['', true],
  ['("https://HOST")', true],
  ['("https://HOST:443")', true],
  ['("https://HOST:*")', true],
  ['("*://HOST")', true],
  ['("http{s}?://HOST/*")', true],
  ['("https://*.test")', true],
  ['("https://:name.test")', true],
  ['("https://{*.}?HOST")', true],
  ['("https://(.*)")', true],
  ['(7 "https://(" other "https://HOST")', true],
  ['()', false],
  ['(response-origin)', false],
  ['("https://HOST/")', false],
  ['("https://HOST:8443")', false],
  ['("http://HOST")', false],
  ['("https://*.HOST")', false],
  ['("https://(.+)")', false],
  ['("HOST")', false],
  ['("*")', false],
  ['"https://HOST"', false],
  ['("https://HOST"', false],
  ['(), ("https://HOST")', false],
];
for (const [value, isAllowed] of VALUES) {
  scenario(`the value ${value || 'that is empty'}`, async (t, world) => {
    await openWith(t, value.replace('HOST', new URL(t.idp).host));
    if (isAllowed) return t.signIn();
    await (await t.get()).fails('NetworkError', 'well-known-not-allowlisted');
    expect(world.fedcmRequests).toEqual([]);
  });
}

scenario("response-origin allows the page's own provider", async (t, world) => {
  world.serve(t.rp, html('', { 'Connection-Allowlist': '(response-origin)' }));
  await t.open({ idps: [t.rp] });
  await t.signIn({ providers: [t.provider({}, t.rp)] });
});

scenario('a report-only list blocks nothing', async (t) => {
  await openWith(t, '()', { name: 'Connection-Allowlist-Report-Only' });
  await t.signIn();
});
