import { expect } from 'vitest';
import { ALICE, BOB, redirect, WELL_KNOWN } from '../harness/world.js';
import { scenariosOf } from './scenario.js';

const { lightScenario, scenario } = scenariosOf(import.meta.url, {
  inNode: true,
  sample: [/^accounts: a (redirect|reset connection)/, /^config: (over 1 MiB|a BOM|an endpoint with a user name)/],
});

const nested = (depth) => JSON.parse(`${'['.repeat(depth)}${']'.repeat(depth)}`);

/** Each is a change to the endpoint's standard response. */
const FAULTS = [
  ['a 500', 'http-error', () => ({ status: 500 })],
  ['text/plain', 'wrong-mime-type', () => ({ type: 'text/plain' })],
  ['broken JSON', 'invalid-json', () => ({ body: '{"a": ' })],
  ['over 1 MiB', 'too-large', ({ json }) => ({ json: { ...json, padding: 'x'.repeat(1024 * 1024) } })],
  ['a redirect', 'redirected', (_, world) => redirect(`${world.origin('other')}/moved`)],
  ['a reset connection', 'unreachable'],
];
const MORE_FAULTS = [
  ['no Content-Type', 'wrong-mime-type', () => ({ type: null })],
  ['an array', 'invalid-json', () => ({ json: [] })],
  ['a comment', 'invalid-json', ({ json }) => ({ body: `// Config\n${JSON.stringify(json)}` })],
  [
    'Latin-1',
    'invalid-json',
    ({ json }) => ({ body: Buffer.from(JSON.stringify({ ...json, name: 'Zoë' }), 'latin1') }),
  ],
  ['half a surrogate pair', 'invalid-json', ({ json }) => ({ json: { ...json, name: '\ud83d' } })],
  ['an empty body', 'invalid-json', () => ({ body: '' })],
  ['nesting past the limit', 'too-large', ({ json }) => ({ json: { ...json, deep: nested(201) } })],
];

const ENDPOINTS = {
  'well-known': [WELL_KNOWN, (t) => t.get()],
  config: ['/config.json', (t) => t.get()],
  accounts: ['/accounts', (t) => t.get()],
  async assertion(t) {
    const call = await t.get();
    await t.select();
    await t.dismiss('Error');
    return call;
  },
  async disconnect(t) {
    await t.signIn();
    return t.disconnect();
  },
};

for (const [endpoint, steps] of Object.entries(ENDPOINTS)) {
  const [path, run] = Array.isArray(steps) ? steps : [`/${endpoint}`, steps];
  for (const [name, fault, change] of [...FAULTS, ...(endpoint === 'config' ? MORE_FAULTS : [])]) {
    if (endpoint === 'well-known' && fault === 'redirected') continue;
    lightScenario(`${endpoint}: ${name}`, async (t, world) => {
      world.serve(path, (request, response) => {
        const standard = world.standard(request);
        if (change) return { ...standard, ...change(standard, world) };
        // After the headers, so that no browser tries again.
        response.writeHead(200, { 'Content-Length': 100 }).write('{', () => response.destroy());
      });
      await (await run(t)).fails(
        endpoint === 'assertion' ? 'IdentityCredentialError' : 'NetworkError',
        `${endpoint}-${fault}`,
      );
      expect(world.received(`${world.origin('other')}/moved`)).toEqual([]);
    });
  }
}

const refused = (name, code, arrange) =>
  lightScenario(name, async (t, world) => {
    arrange(world, t);
    await (await t.get()).fails('NetworkError', code);
  });

const accepted = (name, arrange) =>
  lightScenario(name, async (t, world) => {
    arrange(world, t);
    await t.signIn();
  });

const wellKnown = (make) => (world) => world.serve(WELL_KNOWN, { json: make(world.idp) });
refused(
  'well-known: empty',
  'well-known-invalid',
  wellKnown(() => ({})),
);
refused(
  'well-known: provider_urls is a string',
  'well-known-invalid',
  wellKnown((idp) => ({ provider_urls: `${idp}/config.json` })),
);
refused(
  'well-known: empty provider_urls beside the endpoints',
  'well-known-invalid',
  wellKnown((idp) => ({ provider_urls: [], accounts_endpoint: `${idp}/accounts`, login_url: `${idp}/login` })),
);
refused(
  'well-known: only accounts_endpoint',
  'well-known-invalid',
  wellKnown((idp) => ({ accounts_endpoint: `${idp}/accounts` })),
);
refused(
  'well-known: another config',
  'config-not-in-well-known',
  wellKnown((idp) => ({ provider_urls: [`${idp}/other.json`] })),
);
refused(
  'well-known: two configs',
  'well-known-too-many-providers',
  wellKnown((idp) => ({ provider_urls: [`${idp}/config.json`, `${idp}/b`] })),
);
refused(
  'well-known: another accounts endpoint',
  'well-known-endpoints-differ',
  wellKnown((idp) => ({ accounts_endpoint: `${idp}/b`, login_url: `${idp}/login` })),
);
refused(
  'well-known: another login URL',
  'well-known-endpoints-differ',
  wellKnown((idp) => ({ accounts_endpoint: `${idp}/accounts`, login_url: `${idp}/b` })),
);
accepted(
  'well-known: only provider_urls, beside client metadata',
  wellKnown((idp) => ({ provider_urls: [`${idp}/config.json`] })),
);
accepted(
  'well-known: a relative provider URL',
  wellKnown(() => ({ provider_urls: ['/config.json'] })),
);
accepted(
  'well-known: endpoints outrank provider_urls',
  wellKnown((idp) => ({
    provider_urls: ['/a', '/b'],
    accounts_endpoint: `${idp}/accounts`,
    login_url: `${idp}/login`,
  })),
);

lightScenario('well-known: one file may be the config too', async (t, world) => {
  const endpoints = { accounts_endpoint: '/accounts', id_assertion_endpoint: '/assertion', login_url: '/login' };
  world.serve(WELL_KNOWN, { json: endpoints });
  await t.signIn({ configURL: t.idp + WELL_KNOWN });
});

scenario('well-known: it is read from the registrable domain', async (t, world) => {
  t.idp = world.origin('accounts.idp');
  world.serve(WELL_KNOWN, { json: { provider_urls: [t.provider().configURL] } });
  await t.open();
  await t.signIn();
  expect(world.received(t.idp + WELL_KNOWN)).toEqual([]);
});

scenario('well-known: not enforced for a same-site RP', async (t, world) => {
  world.serve(WELL_KNOWN, { status: 404 });
  await t.open({ url: `${world.origin('www.idp')}/` });
  await t.signIn();
});

for (const name of ['accounts_endpoint', 'id_assertion_endpoint', 'login_url']) {
  refused(`config: no ${name}`, 'config-missing-endpoint', (world) => world.config({ [name]: undefined }));
  refused(`config: a cross-origin ${name}`, 'config-invalid-endpoint', (world) =>
    world.config({ [name]: `${world.origin('www.idp')}/x` }),
  );
}
refused('config: an endpoint that is a number', 'config-missing-endpoint', (world) =>
  world.config({ accounts_endpoint: 1 }),
);
refused('config: an earlier name', 'config-earlier-name', (world) =>
  world.config({ id_assertion_endpoint: undefined, id_token_endpoint: '/assertion' }),
);
accepted('config: optional members of the wrong type', (world) =>
  world.config({
    client_metadata_endpoint: 1,
    disconnect_endpoint: null,
    branding: 'x',
    account_label: [],
    supports_use_other_account: 'yes',
  }),
);
accepted('config: an endpoint with a user name', (world) =>
  world.config({ id_assertion_endpoint: `${world.idp.replace('//', '//demo:secret@')}/assertion` }),
);
accepted('config: bad branding', (world) =>
  world.config({ branding: { background_color: 'nope', color: 3, icons: [{ url: 1 }, 'x'] } }),
);
accepted('config: a cross-origin client metadata endpoint is ignored', (world) =>
  world.config({ client_metadata_endpoint: `${world.origin('other')}/metadata` }),
);

const respell = (change) => (world) =>
  world.serve('/config.json', (request) => ({
    ...world.standard(request),
    ...change(JSON.stringify(world.standard(request).json, null, 1)),
  }));
accepted(
  'config: a BOM and CRLF',
  respell((text) => ({ body: `\ufeff${text.replaceAll('\n', '\r\n')}` })),
);
for (const type of [
  'APPLICATION/JSON; charset=UTF-8',
  'text/json',
  'application/ld+json',
  'application/json charset=utf-8',
])
  accepted(
    `config: ${type}`,
    respell(() => ({ type })),
  );

refused('accounts: 401', 'accounts-http-error', (world) => world.serve('/accounts', { status: 401, json: {} }));
refused('accounts: none', 'accounts-empty', (world) => world.accounts([]));
refused('accounts: no array', 'accounts-invalid', (world) => world.accounts({ 0: ALICE }));
refused('accounts: an item that is no object', 'accounts-invalid', (world) => world.accounts([ALICE, 'bob']));
refused('accounts: a numeric id', 'account-id-not-string', (world) => world.accounts([ALICE, { ...BOB, id: 2 }]));
refused('accounts: an earlier name for id', 'account-earlier-name', (world) =>
  world.accounts([{ account_id: 'a', name: 'A' }]),
);
refused('accounts: a repeated id', 'account-id-repeated', (world) => world.accounts([ALICE, ALICE]));
refused('accounts: nothing to show', 'account-without-identifier', (world) =>
  world.accounts([ALICE, { id: 'b', given_name: 'B' }]),
);
refused('accounts: only blank names', 'account-without-identifier', (world) =>
  world.accounts([{ id: 'b', name: ' ', email: '' }]),
);
accepted('accounts: an empty id', (world) => world.accounts([ALICE, { ...BOB, id: '' }]));
accepted('accounts: optional members of the wrong type', (world) =>
  world.accounts([{ ...ALICE, picture: 3, given_name: null, approved_clients: 'client', login_hints: {} }]),
);

accepted('client metadata: a 500 is ignored', (world) => world.serve('/metadata', { status: 500 }));
accepted('client metadata: links must be http(s)', (world) =>
  world.serve('/metadata', { json: { privacy_policy_url: 'javascript:alert(1)', terms_of_service_url: '/relative' } }),
);
