import { expect } from 'vitest';
import { ALICE, approved, BOB, html, redirect, WELL_KNOWN } from '../harness/world.js';
import { scenariosOf } from './scenario.js';

const { lightScenario, scenario } = scenariosOf(import.meta.url, {
  inNode: true,
  sample: [/^wire: .*([Cc]ookie|headers of its row)/, /^context: use/],
});

const cookiesOf = (request) => request.headers.cookie?.split('; ').sort();

scenario('wire: each request has the headers of its row', async (t, world) => {
  await t.open();
  await t.signIn();
  await (await t.disconnect()).result();
  const rows = {
    [WELL_KNOWN]: ['GET', 'no-cors'],
    '/config.json': ['GET', 'no-cors'],
    '/accounts': ['GET', 'no-cors', undefined, 'none=1'],
    '/metadata': ['GET', 'no-cors', t.rp],
    '/assertion': ['POST', 'cors', t.rp, 'none=1'],
    '/disconnect': ['POST', 'cors', t.rp, 'none=1'],
  };
  for (const [path, [method, mode, origin, cookie]] of Object.entries(rows)) {
    const [{ headers, ...request }] = world.received(path);
    expect([request.method, headers['sec-fetch-mode'], headers.origin, headers.cookie]).toEqual([
      method,
      mode,
      origin,
      cookie,
    ]);
    expect(headers).toMatchObject({
      accept: 'application/json',
      'sec-fetch-dest': 'webidentity',
      'sec-fetch-site': 'cross-site',
    });
    expect(headers.referer).toBeUndefined();
    expect(headers['content-type']).toBe(method === 'POST' ? 'application/x-www-form-urlencoded' : undefined);
  }
});

for (const [relation, rp] of [
  ['same-site', 'www.idp'],
  ['same-origin', 'idp'],
]) {
  scenario(`wire: a ${relation} RP sends Lax and Strict cookies too`, async (t, world) => {
    await t.open({ url: `${world.origin(rp)}/` });
    await t.signIn();
    for (const path of ['/accounts', '/assertion']) {
      expect(cookiesOf(world.received(path)[0])).toEqual(['lax=1', 'none=1', 'strict=1', 'unspecified=1']);
      expect(world.received(path)[0].headers['sec-fetch-site']).toBe(relation);
    }
  });
}

scenario('wire: cookies are matched by path and domain', async (t, world) => {
  const none = 'SameSite=None; Secure';
  const cookies = [
    `deep=1; Path=/accounts; ${none}`,
    `other=1; Path=/other; ${none}`,
    `wide=a"b,c; Domain=${new URL(t.idp).host}; ${none}`,
  ];
  world.serve('/session', redirect(t.rp, { 'Set-Cookie': cookies }));
  await t.open();
  await t.signIn();
  expect(world.received('/accounts')[0].headers.cookie).toBe('deep=1; wide=a"b,c');
  expect(world.received('/assertion')[0].headers.cookie).toBe('wide=a"b,c');
});

scenario('wire: Set-Cookie is stored from credentialed responses only, and only SameSite=None', async (t, world) => {
  const set = (name) => [
    `${name}=1; SameSite=None; Secure; Path=/; HttpOnly`,
    `${name}-lax=1; SameSite=Lax; Secure; Path=/`,
  ];
  for (const path of ['/config.json', '/accounts', '/metadata', '/assertion']) {
    world.serve(path, (request) => ({ ...world.standard(request), headers: { 'Set-Cookie': set(path.slice(1)) } }));
  }
  await t.open();
  await t.signIn();
  expect(cookiesOf(world.received('/assertion')[0])).toEqual(['accounts=1', 'none=1']);
  await t.expectWarning('set-cookie-ignored', 'accounts-lax');
  await t.page.goto(`${t.idp}/after`);
  const stored = cookiesOf(world.received('/after')[0]).filter((cookie) =>
    /^(config|accounts|metadata|assertion)/.test(cookie),
  );
  expect(stored).toEqual(['accounts=1', 'assertion=1']);
});

scenario('wire: Set-Cookie can delete a cookie', async (t, world) => {
  world.serve('/accounts', {
    json: { accounts: [ALICE] },
    headers: { 'Set-Cookie': 'none=; Max-Age=0; SameSite=None; Secure; Path=/' },
  });
  await t.open();
  await t.signIn();
  expect(world.received('/assertion')[0].headers.cookie).toBeUndefined();
});

scenario('wire: a same-site response may set a Lax cookie', async (t, world) => {
  world.serve('/accounts', { json: { accounts: [ALICE] }, headers: { 'Set-Cookie': 'fresh=1; SameSite=Lax; Secure' } });
  await t.open({ url: `${world.origin('www.idp')}/` });
  await t.signIn();
  expect(cookiesOf(world.received('/assertion')[0])).toContain('fresh=1');
});

scenario('wire: the well-known file may redirect, with no cookie', async (t, world) => {
  const moved = `${world.origin('files')}/moved`;
  world.serve(WELL_KNOWN, redirect(moved));
  world.serve(moved, { json: { provider_urls: [t.provider().configURL] } });
  await t.open({ idps: [t.idp, world.origin('files')] });
  await t.signIn();
  expect(world.received(moved)[0].headers).toMatchObject({ 'sec-fetch-dest': 'webidentity' });
  expect(world.received(moved)[0].headers.cookie).toBeUndefined();
});

scenario('wire: a client metadata redirect is not followed', async (t, world) => {
  world.serve('/metadata', redirect('/moved'));
  await t.open();
  const { dialog } = await t.signIn();
  expect(dialog.accounts[0].privacyPolicyUrl).toBeUndefined();
  expect(world.received('/moved')).toEqual([]);
});

scenario('wire: no client metadata for a returning account', async (t, world) => {
  world.accounts([approved(ALICE)]);
  await t.open();
  await t.signIn();
  expect(world.received('/metadata')).toEqual([]);
  expect(t.assertion).toMatchObject({ disclosure_text_shown: 'false', fields: 'name,email,picture' });
  expect(t.assertion.disclosure_shown_for).toBeUndefined();
});

scenario('wire: pictures go once each, without cookies, Origin or Referer', async (t, world) => {
  const picture = `${t.idp}/face.png`;
  world.accounts([
    { ...ALICE, picture },
    { ...BOB, picture: `${world.origin('cdn')}/face.png` },
  ]);
  await t.open();
  await t.signIn({ pictures: 2 });
  expect(world.received(picture).map(({ headers }) => [headers.cookie, headers.origin, headers.referer])).toEqual([
    [undefined, undefined, undefined],
  ]);
});

scenario(
  'wire: pictures of filtered accounts',
  async (t, world) => {
    world.accounts([
      { ...ALICE, login_hints: ['a'] },
      { ...BOB, picture: `${t.idp}/bob.png` },
    ]);
    await t.open();
    await t.signIn({ loginHint: 'a', pictures: t.native ? 0 : 1 });
    expect(world.received('/bob.png')).toHaveLength(t.native ? 0 : 1);
  },
  { differs: 'filtered-pictures' },
);

scenario(
  'wire: Cross-Origin-Resource-Policy on the config',
  async (t, world) => {
    world.serve('/config.json', (request) => ({
      ...world.standard(request),
      headers: { 'Cross-Origin-Resource-Policy': 'same-origin' },
    }));
    await t.open();
    if (t.native) await (await t.get()).fails('NetworkError');
    else await t.signIn();
    await t.expectWarning('corp-would-block');
  },
  { differs: 'corp' },
);

const BODIES = {
  'the default': [
    {},
    {
      client_id: 'client',
      account_id: 'alice',
      disclosure_text_shown: 'true',
      is_auto_selected: 'false',
      mode: 'passive',
      fields: 'name,email,picture',
      disclosure_shown_for: 'name,email,picture',
    },
  ],
  'a nonce': [{ nonce: 'a b&c=é' }, { nonce: 'a b&c=é' }],
  'an empty nonce': [{ nonce: '' }, { nonce: undefined }],
  params: [
    { params: { nonce: 'n', list: [1, { a: '&=' }] } },
    { params: '{"nonce":"n","list":[1,{"a":"&="}]}', nonce: undefined },
  ],
  'empty params': [{ params: {} }, { params: '{}' }],
  'string params': [{ params: 'text' }, { params: '"text"' }],
  'null params': [{ params: null }, { params: 'null' }],
  'no fields': [{ fields: [] }, { fields: undefined, disclosure_shown_for: undefined, disclosure_text_shown: 'false' }],
  'some fields': [
    { fields: ['email', 'name'] },
    { fields: 'email,name', disclosure_shown_for: 'name,email', disclosure_text_shown: 'false' },
  ],
  'an unknown field': [
    { fields: ['picture', 'shoe', 'email', 'name'] },
    { fields: 'picture,shoe,email,name', disclosure_shown_for: 'name,email,picture', disclosure_text_shown: 'true' },
  ],
  'a field as an object': [{ fields: [{ name: 'email' }, 'name'] }, { fields: 'email,name' }],
  'only unknown fields': [{ fields: ['shoe'] }, { fields: 'shoe', disclosure_shown_for: undefined }],
  'all five fields': [
    { fields: ['tel', 'username', 'picture', 'email', 'name'] },
    { disclosure_shown_for: 'name,email,username,tel,picture' },
  ],
  'an odd client id': [{ clientId: 'a&b=c d' }, { client_id: 'a&b=c d' }],
  'active mode': [{ mode: 'active' }, { mode: 'active' }],
};
for (const [name, [options, expected]] of Object.entries(BODIES)) {
  lightScenario(`assertion body: ${name}`, async (t) => {
    await t.signIn(options);
    for (const [field, value] of Object.entries(expected)) expect(t.assertion[field], field).toBe(value);
  });
}

for (const [context, start] of Object.entries({
  signin: 'Sign in to',
  signup: 'Sign up to',
  use: 'Use',
  continue: 'Continue to',
})) {
  scenario(
    `context: ${context}`,
    async (t, world) => {
      await t.open({ url: `${world.origin('www.rp')}/` });
      expect(world.normalize((await t.signIn({ context })).dialog.title)).toBe(`${start} rp.test with idp.test`);
    },
    { inWindow: true },
  );
}

const PARTITIONED = 'partitioned=1; SameSite=None; Secure; Path=/; Partitioned';

scenario(
  "wire: a cookie in the RP's partition is not sent",
  async (t, world) => {
    world.serve('/frame', html('', { 'Set-Cookie': PARTITIONED }));
    await t.open();
    await t.embed(`${t.idp}/frame`);
    await t.signIn();
    expect(world.received('/accounts')[0].headers.cookie).toBe('none=1');
  },
  { needsBrowser: true },
);

scenario(
  "wire: a cookie in the provider's own partition",
  async (t, world) => {
    world.serve('/page', html('', { 'Set-Cookie': PARTITIONED }));
    await t.page.goto(`${t.idp}/page`);
    await t.open();
    await t.signIn();
    expect(cookiesOf(world.received('/accounts')[0])).toEqual(['none=1', 'partitioned=1']);
  },
  { needsBrowser: true },
);
