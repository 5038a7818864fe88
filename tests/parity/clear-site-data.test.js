// The header on the answers to FedCM's own requests. On a page's requests, see login-status.test.js.
import { expect } from 'vitest';
import { COOKIES, html, redirect, WELL_KNOWN } from '../harness/world.js';
import { scenariosOf } from './scenario.js';

const { scenario } = scenariosOf(import.meta.url, {
  inNode: true,
  inFirefox: [/in the RP's partition/],
  sample: [/takes every cookie/],
});

const CLEAR = { 'Clear-Site-Data': '"cookies"' };
const NONE = 'SameSite=None; Secure';
const PARTITIONED = `partitioned=1; ${NONE}; Path=/; Partitioned`;

const cookiesOf = (request) => request.headers.cookie?.split('; ').sort();

function addHeaders(world, path, headers, change) {
  world.serve(path, (request) => ({ ...world.standard(request), ...change, headers }));
}

/** The cookies that a page at `url` gets, which go into the record. */
async function cookiesAt(t, url) {
  await t.page.goto(url);
  const cookies = cookiesOf(t.world.received(url).at(-1)) ?? [];
  t.transcript.push({ cookies });
  return cookies;
}

scenario(
  'Clear-Site-Data on an endpoint: takes every cookie of the site, and leaves the connection',
  async (t, world) => {
    const [sibling, other] = [world.origin('mail.idp'), world.origin('other')];
    const lines = [
      `twin=1; Domain=${new URL(t.idp).host}`,
      'twin=2',
      'deep=1; Path=/after',
      'bare',
      '__Host-Http-id=1; Secure; HttpOnly; Path=/',
      PARTITIONED,
    ];
    world.serve(`${sibling}/page`, redirect(`${other}/session?next=/`, { 'Set-Cookie': lines }));
    addHeaders(world, '/assertion', { ...CLEAR, 'Set-Cookie': `fresh=1; ${NONE}` });
    await t.page.goto(`${sibling}/page`);
    await t.open();
    await t.signIn();
    expect(await cookiesAt(t, `${t.idp}/after`)).toEqual([]);
    expect(await cookiesAt(t, `${sibling}/after`)).toEqual([]);
    expect(await cookiesAt(t, `${other}/after`)).toHaveLength(4);
    await t.expectWarning('set-cookie-ignored', 'Clear-Site-Data');
    await t.page.goto(t.rp);
    expect(await (await t.get({ mediation: 'silent' })).result()).toMatchObject({ isAutoSelected: true });
  },
);

const failsAtAssertion = async (t) => {
  const call = await t.get();
  await t.select();
  await t.dismiss('Error');
  await call.fails('IdentityCredentialError');
};
const failsAtAccounts = async (t) => (await t.get()).fails('NetworkError');
const signsIn = (t) => t.signIn();
const disconnects = (t) => t.signIn().then(async () => (await t.disconnect()).result());

const CLEARINGS = {
  'on accounts': ['/accounts', CLEAR, signsIn],
  'with "*"': ['/accounts', { 'Clear-Site-Data': '"cache", "*"' }, signsIn],
  'on disconnect': ['/disconnect', CLEAR, disconnects],
  'on an error status': ['/accounts', CLEAR, failsAtAccounts, { status: 401 }],
  'on a redirect': ['/accounts', { ...CLEAR, Location: '/moved' }, failsAtAccounts, { status: 302 }],
  'on an answer that fails CORS': ['/assertion', CLEAR, failsAtAssertion, { cors: false }],
};
for (const [name, [path, headers, run, change]] of Object.entries(CLEARINGS)) {
  scenario(`Clear-Site-Data on an endpoint: counts ${name}`, async (t, world) => {
    addHeaders(world, path, headers, change);
    await t.open({ status: '' });
    await run(t);
    expect(await cookiesAt(t, `${t.idp}/after`)).toEqual([]);
  });
}

scenario(
  'Clear-Site-Data on an endpoint: does not count on public files, unquoted, or for another type',
  async (t, world) => {
    for (const path of [WELL_KNOWN, '/config.json', '/metadata']) addHeaders(world, path, CLEAR);
    addHeaders(world, '/accounts', { 'Clear-Site-Data': 'cookies' });
    addHeaders(world, '/assertion', { 'Clear-Site-Data': '"storage"' });
    await t.open();
    await t.signIn();
    expect(await cookiesAt(t, `${t.idp}/after`)).toHaveLength(4);
  },
);

scenario(
  "Clear-Site-Data on an endpoint: leaves what the provider has in the RP's partition",
  async (t, world) => {
    world.serve('/frame', html('', { 'Set-Cookie': PARTITIONED }));
    addHeaders(world, '/accounts', CLEAR);
    await t.open();
    await t.embed(`${t.idp}/frame`);
    await t.signIn();
    await t.embed(`${t.idp}/after`);
    expect(cookiesOf(world.received('/after')[0])).toEqual(['partitioned=1']);
  },
  { needsBrowser: true },
);

scenario('Clear-Site-Data on an endpoint: the login status afterwards', async (t, world) => {
  addHeaders(world, '/assertion', CLEAR);
  await t.open();
  await t.signIn();
  world.serve('/accounts', { status: 401 });
  await (await t.get()).fails('NetworkError');
  expect(world.received('/accounts').map(({ headers }) => headers.cookie)).toEqual(['none=1', undefined]);
});

scenario(
  'a provider that deletes each of its cookies: the login status afterwards',
  async (t, world) => {
    const ended = COOKIES.map((line) => `${line.split('=')[0]}=; Secure; Path=/; Max-Age=0`);
    world.serve('/bye', redirect(t.rp, { 'Set-Cookie': ended }));
    world.serve('/accounts', { status: 401 });
    await t.open();
    await (await t.get({ mediation: 'silent' })).fails('NetworkError');
    await t.page.goto(`${t.idp}/bye`);
    const call = await t.get();
    if (t.native) await t.dismiss('ConfirmIdpLogin');
    await call.fails('NetworkError', 'accounts-http-error');
  },
  { differs: 'status-goes-with-cookies' },
);
