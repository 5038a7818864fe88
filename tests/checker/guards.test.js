// What the probes of a provider's guards prove, and what they do not. The provider is a function, so nothing is sent.
import { describe, expect, test } from 'vitest';
import { checkProvider } from '../../lib/tools/checker/check-provider.ts';

const [IDP, RP] = ['https://idp.example', 'https://shop.brand.example'];
const ENDPOINTS = { accounts_endpoint: '/accounts', login_url: '/login' };
const jwt = (sub) => `eyJhIjoxfQ.${Buffer.from(JSON.stringify({ sub })).toString('base64url')}.c2ln`;
const refuse = (status = 403) => [{ error: { error: 'access_denied' } }, status];

/** A sound provider, with Alice and Bob in the session. `hooks` replace its parts, and get its `state` too. */
async function check(options, hooks) {
  const state = { connected: false, hasSession: true, requests: [] };
  const {
    isOrigin = (origin) => origin === (options?.rpOrigin ?? RP),
    isAccount = (id) => ['alice', 'bob'].includes(id),
    approvedClients = () => (state.connected ? ['shop'] : []),
    before = () => {},
    onRefusal = () => {},
    issue = (form) => [{ token: jwt(form.account_id) }],
    disconnect = (form) => [{ account_id: form.account_hint }],
    headers: extra = () => [],
    files,
  } = hooks ?? {};

  function answer({ path, headers, cookies, form }) {
    if (files?.[path]) return files[path];
    if (path === '/.well-known/web-identity') return [ENDPOINTS];
    if (path === '/config') return [{ ...ENDPOINTS, id_assertion_endpoint: '/token', disconnect_endpoint: '/leave' }];
    const isFedCm = state.hasSession && cookies !== 'none' && headers['Sec-Fetch-Dest'] === 'webidentity';
    const accounts = [
      { id: 'alice', name: 'Alice', email: 'alice@example.com', approved_clients: approvedClients() },
      { id: 'bob', name: 'Bob', login_hints: ['bob'], domain_hints: ['corp.example'] },
    ];
    if (path === '/accounts') return isFedCm ? [{ accounts }] : refuse(401);
    const isClient = form.client_id === 'shop' && isOrigin(headers.Origin);
    if (!isFedCm || !isClient || !isAccount(form.account_id ?? form.account_hint)) return onRefusal(state) ?? refuse();
    const result = (path === '/token' ? issue : disconnect)(form, state);
    if (!result[1]) state.connected = path === '/token';
    return result;
  }

  async function send({ url, body, ...rest }) {
    const request = { ...rest, url, path: new URL(url).pathname, form: Object.fromEntries(new URLSearchParams(body)) };
    if (request.resource === 'page') return { status: 200, headers: [], body: new Uint8Array() };
    state.requests.push(request);
    const [json, status = 200] = before(request, state) || answer(request);
    const cors = [
      ['access-control-allow-origin', request.headers.Origin],
      ['access-control-allow-credentials', 'true'],
    ];
    const headers = [['content-type', 'application/json'], ...(body ? cors : []), ...extra(request)];
    return { status, headers, body: Buffer.from(JSON.stringify(json)), cookiePairs: ['sid=1'] };
  }

  const base = { configUrl: `${IDP}/config`, clientId: 'shop', rpOrigin: RP, assertion: true, disconnect: true };
  const report = await checkProvider({ ...base, ...options }, send);
  const errors = report.findings.filter(({ level }) => level === 'error');
  // Of every report in this file: each error's check has failed, so "0 failed" cannot stand beside an error.
  const failed = report.checks.filter(({ status }) => status === 'failed').map(({ name }) => name);
  expect(failed).toEqual(expect.arrayContaining(errors.map(({ check }) => check)));
  expect(report.summary.failed).toBe(failed.length);
  return {
    ...report,
    ...state,
    gist: report.findings.map(({ level, code }) => `${level} ${code}`),
    details: report.findings.map(({ detail }) => detail).join('\n'),
    resultOf: (name) => report.checks.find((result) => result.name === name),
    sentTo: (path) => state.requests.filter((request) => request.path === path),
  };
}

const bothEndpoints = (code) => [`error assertion-${code}`, `error disconnect-${code}`];

test("each probe differs from the site's own request in one thing, has a new nonce, and goes only to the provider", async () => {
  const { gist, sentTo, requests, connected } = await check({ nonce: 'n', params: '{"nonce":"n","scope":"a"}' });
  expect([gist, connected]).toEqual([[], false]);
  expect(new Set(requests.map(({ url }) => new URL(url).origin))).toEqual(new Set([IDP]));
  const partsOf = ({ headers: { Cookie, ...headers }, cookies, form: { nonce, params, ...form } }) => ({
    ...headers,
    ...form,
    session: `${cookies} ${Cookie}`,
    params: params?.replace(`"${nonce}"`, 'the nonce'),
  });
  for (const [path, field] of [
    ['/token', 'account_id'],
    ['/leave', 'account_hint'],
  ]) {
    const [own, ...others] = sentTo(path).map(partsOf);
    const changes = others.map((parts) => Object.keys(own).filter((name) => parts[name] !== own[name]));
    expect(new Set(changes.map(String))).toEqual(
      new Set(['', 'session', field, 'Sec-Fetch-Dest', 'client_id', 'Origin']),
    );
  }
  const nonces = sentTo('/token').map(({ form }) => form.nonce);
  expect([nonces[0], new Set(nonces).size]).toEqual(['n', nonces.length]);
});

describe('an origin', () => {
  const urlOf = (origin) => URL.parse(origin) ?? {};
  // biome-ignore format: a row to a line
  const MISTAKES = [
    ['startsWith', (origin, rp) => origin.startsWith(rp.origin)],
    ['startsWith, on a redirect URI', (origin, rp) => `${rp.origin}/callback`.startsWith(origin)],
    ['endsWith', (origin, rp) => origin.endsWith(rp.host)],
    ['includes', (origin, rp) => origin.includes(rp.hostname)],
    ['unescaped dots', (origin, rp) => new RegExp(`^${rp.origin}$`).test(origin)],
    ['only the first dot escaped', (origin, rp) => new RegExp(`^${rp.origin.replace('.', '\\.')}$`).test(origin)],
    ['any scheme', (origin, rp) => urlOf(origin).host === rp.host],
    ['any port', (origin, rp) => urlOf(origin).hostname === rp.hostname && origin.startsWith(rp.protocol)],
    ['any subdomain', (origin, rp) => origin === rp.origin || origin.endsWith(`.${rp.host}`)],
  ];
  test.for(MISTAKES)('that is compared by %s is found, with and without a port', async ([, isLike]) => {
    for (const rpOrigin of [RP, 'http://127.0.0.1:43210']) {
      const { gist } = await check({ rpOrigin }, { isOrigin: (origin) => isLike(origin, new URL(rpOrigin)) });
      expect(gist, rpOrigin).toEqual(bothEndpoints('accepts-similar-origin'));
    }
  });

  test.for([
    ['on the same domain', /^https:\/\/[^.]+\.brand\.example$/],
    ['that ends with the domain', /^https:\/\/(shop\.|[^.]*)brand\.example$/],
  ])('%s is found', async ([, pattern]) => {
    const { gist } = await check({}, { isOrigin: (origin) => pattern.test(origin) });
    expect(gist).toEqual(bothEndpoints('accepts-similar-origin'));
  });

  test('that is null is reported beside a similar one', async () => {
    const { gist } = await check(
      { disconnect: false },
      { isOrigin: (origin) => origin === 'null' || origin.startsWith(RP) },
    );
    expect(gist).toEqual(['error assertion-accepts-null-origin', 'error assertion-accepts-similar-origin']);
  });

  test.for(['http://localhost', 'http://[::1]:8080', 'https://shop.example:61987'])(
    '%s is never its own lookalike',
    async (rpOrigin) => {
      expect((await check({ rpOrigin })).gist).toEqual([]);
    },
  );
});

describe('another account', () => {
  const isAccount = (id) => ['alice', 'bob', 'carol'].includes(id);

  test('a made-up id misses a provider that takes any real one, and the report does not claim more', async () => {
    const { gist, resultOf, summary } = await check({}, { isAccount });
    expect(gist).toEqual([]);
    for (const endpoint of ['assertion', 'disconnect'])
      expect(resultOf(`${endpoint}, for another account`).reason).toMatch(/made-up id, which does not show/);
    expect(summary.verdict).toMatch(/Only a made-up account id was tried.*--other-account/);
  });

  test('a real id finds it', async () => {
    const { gist, details, summary } = await check({ otherAccount: 'carol' }, { isAccount });
    expect(gist).toEqual(bothEndpoints('for-other-account'));
    expect(details).toContain('account_id=carol, and issued a token for another subject');
    expect(summary.verdict).toMatch(/It accepts a request that it must refuse\.$/);
  });

  test('a provider that ignores account_id is not said to hand out that account', async () => {
    const hooks = { isAccount, issue: () => [{ token: { id_token: jwt('alice') } }] };
    const { gist, details } = await check({ otherAccount: 'carol', disconnect: false }, hooks);
    expect(gist).toEqual(['error assertion-for-other-account']);
    expect(details).toContain("for the session's own account, so it ignores account_id");
  });

  test.for(['bob', 'alice@example.com'])('%s is in the session, and is not tried', async (otherAccount) => {
    const { gist, details, requests } = await check({ otherAccount });
    expect([gist, details]).toEqual([['error check-not-run'], expect.stringContaining('is in the session')]);
    expect(requests.filter(({ form }) => Object.values(form).includes(otherAccount))).toEqual([]);
  });

  test('nor is one of the session that a hint hides', async () => {
    expect((await check({ otherAccount: 'alice', loginHint: 'bob' })).details).toContain('is in the session');
  });
});

describe('a refusal proves nothing', () => {
  const passedGuards = ({ checks }, endpoint) =>
    checks.filter(({ name, status }) => name.startsWith(`${endpoint}, `) && status === 'passed');

  test('if the site is refused too, as with a made-up client id, and then no probe is sent', async () => {
    const report = await check({ clientId: 'fedcm-mediator-check' });
    expect(report.gist).toEqual(['error assertion-error', 'error disconnect-http-error']);
    for (const endpoint of ['assertion', 'disconnect']) {
      expect(report.resultOf(`${endpoint}, from another origin`).reason).toContain('proves nothing');
      expect(passedGuards(report, endpoint)).toEqual([]);
    }
    expect([report.sentTo('/token').length, report.sentTo('/leave').length]).toEqual([1, 1]);
    expect(report.summary.verdict).toContain('Signing in fails');
  });

  test('once a refusal has ended the session, which is not blamed on an endpoint', async () => {
    const report = await check({}, { onRefusal: (state) => void Object.assign(state, { hasSession: false }) });
    expect([report.gist, report.details]).toEqual([
      ['error check-not-run'],
      expect.stringContaining('ended the session'),
    ]);
    expect(['accounts', 'assertion', 'disconnect'].flatMap((name) => passedGuards(report, name))).toEqual([]);
    expect([report.resultOf('assertion').status, report.sentTo('/leave')]).toEqual(['passed', []]);
  });

  test.for([429, 400])('after a rate limit that answers %i, which hides a missing guard', async (status) => {
    const before = ({ path }, { requests }) =>
      path === '/token' && requests.filter((other) => other.path === path).length > 5 && refuse(status);
    const report = await check({ disconnect: false }, { before, isOrigin: () => true });
    expect(report.gist).toEqual(['error check-not-run']);
    expect(passedGuards(report, 'assertion').map(({ name }) => name)).toEqual(['assertion, without a session']);
    expect(report.sentTo('/token')).toHaveLength(7);
  });

  test('if it is that of a gateway before the accounts', async () => {
    const before = ({ path, cookies }) => path === '/accounts' && cookies === 'none' && refuse(502);
    expect((await check({}, { before })).details).toBe('accounts, without a session: the status 502 is no refusal.');
  });
});

describe('a nonce', () => {
  const takes = (isGood, isOnce) => {
    const used = new Set();
    return (form) => {
      const nonce = form.nonce ?? JSON.parse(form.params).nonce;
      const isUsed = isOnce && used.size === used.add(nonce).size;
      return isGood(nonce) && !isUsed ? [{ token: 't' }] : refuse();
    };
  };
  const given = 'a'.repeat(64);

  test.for([
    ['works once', { nonce: 'fixed' }, takes(() => true, true)],
    ['works once, among the params', { nonce: '', params: '{"nonce":"fixed"}' }, takes(() => true, true)],
    ['works once, and must have its length', { nonce: given }, takes(({ length }) => length === 64, true)],
    ['must be the given one', { nonce: given }, takes((nonce) => nonce === given, false)],
  ])('that %s does not hide a missing guard', async ([, options, issue]) => {
    const { gist } = await check({ ...options, disconnect: false }, { issue, isOrigin: () => true });
    expect(gist).toEqual(['error assertion-accepts-any-origin']);
  });

  test('that must be the given one, and works once, leaves the guards unproven', async () => {
    const issue = takes((nonce) => nonce === given, true);
    const { gist, details } = await check({ nonce: given, disconnect: false }, { issue, isOrigin: () => true });
    expect([gist, details]).toEqual([['error check-not-run'], expect.stringContaining('no nonce but the given one')]);
  });
});

describe('a disconnect', () => {
  const onlyIfConnected = (form, { connected }) => (connected ? [{ account_id: form.account_hint }] : refuse(404));
  const isOrigin = (origin) => origin === 'null' || origin.startsWith(RP);
  const codes = ['error disconnect-accepts-null-origin', 'error disconnect-accepts-similar-origin'];

  test.for([
    ['with', undefined],
    ['without', () => undefined],
  ])('that a probe has caused does not hide the next fault, %s approved_clients', async ([, approvedClients]) => {
    const { gist, connected } = await check({}, { disconnect: onlyIfConnected, isOrigin, approvedClients });
    expect([gist.slice(2), connected]).toEqual([codes, false]);
  });

  test('gets no token unless one is asked for, and is then judged by its answers', async () => {
    const { gist, sentTo, details } = await check({ assertion: false }, { isOrigin });
    expect([gist, sentTo('/token')]).toEqual([codes, []]);
    expect(details).toContain('answered that it had disconnected');
  });

  test('that works only once says how to connect again', async () => {
    const before = ({ path }, state) => void (path === '/config' && Object.assign(state, { connected: true }));
    const { gist, details } = await check({ assertion: false }, { disconnect: onlyIfConnected, before, isOrigin });
    expect([gist, details]).toEqual([['error check-not-run'], expect.stringContaining('(--assertion)')]);
  });
});

test('a provider that always continues in a window passes, if it refuses first', async () => {
  const issue = () => [{ continue_on: '/consent' }];
  expect((await check({}, { issue })).gist).toEqual([]);
  const { gist } = await check({ disconnect: false }, { issue, isOrigin: () => true });
  expect(gist).toEqual(['error assertion-accepts-any-origin']);
});

describe('a call is repeated', () => {
  const ownForm = async (options) => (await check(options)).sentTo('/token')[0].form;

  test('with its mode and fields, for the account that its hints leave', async () => {
    expect(await ownForm({ mode: 'active', fields: ['tel', 'shoe'], loginHint: 'bob', nonce: '' })).toEqual({
      client_id: 'shop',
      account_id: 'bob',
      mode: 'active',
      fields: 'tel,shoe',
      disclosure_shown_for: 'tel',
      disclosure_text_shown: 'false',
      is_auto_selected: 'false',
    });
    expect(await ownForm({ domainHint: 'any' })).toMatchObject({ account_id: 'bob', mode: 'passive' });
    expect(await ownForm({ fields: [] })).not.toHaveProperty('fields');
  });

  test.for([{ loginHint: 'carol' }, { domainHint: 'other.example' }])('and fails if %j leaves none', async (hint) => {
    const { gist, details, summary } = await check({ ...hint, assertion: false, disconnect: false });
    expect([gist, details]).toEqual([['error accounts-filtered-out'], expect.stringContaining(Object.values(hint)[0])]);
    expect(summary.verdict).toBe('Signing in fails: no account is left to offer.');
  });

  test('and fails if its account is no longer offered', async () => {
    const { gist, details } = await check({ account: 'alice', loginHint: 'bob' });
    expect([gist, details]).toEqual([['error check-not-run'], expect.stringContaining('"alice" is not offered')]);
  });

  test('as an auto re-authentication, which cannot continue in a window', async () => {
    const { gist, sentTo } = await check({ isAutoSelected: true }, { issue: () => [{ continue_on: '/consent' }] });
    expect([gist, sentTo('/token')[0].form.is_auto_selected]).toEqual([['error continuation-not-allowed'], 'true']);
  });

  test('without the well-known file, if the setting skips it for this provider', async () => {
    const files = { '/.well-known/web-identity': [{}, 404] };
    const { gist, sentTo, resultOf } = await check({ skipWellKnown: [IDP] }, { files });
    expect([gist, sentTo('/.well-known/web-identity')]).toEqual([[], []]);
    expect(resultOf('well-known')).toMatchObject({
      status: 'not-checked',
      reason: expect.stringContaining('skipWellKnown'),
    });
    expect((await check({ skipWellKnown: [RP] }, { files })).gist).toEqual(['error well-known-http-error']);
  });
});

describe('what works here and not in Chromium', () => {
  test('is an error if it is a required name, even where the settings accept it', async () => {
    const { gist, summary } = await check({ earlierDrafts: true }, { issue: () => [{ id_token: 't' }] });
    expect([gist, summary.verdict]).toEqual([
      ['error earlier-name'],
      expect.stringContaining("Chromium's own FedCM cannot"),
    ]);
  });

  test('is a warning if it is an optional one', async () => {
    const config = { ...ENDPOINTS, id_assertion_endpoint: '/token', revocation_endpoint: '/leave' };
    const { gist } = await check({ earlierDrafts: true, disconnect: false }, { files: { '/config': [config] } });
    expect(gist).toEqual(['warning earlier-name']);
  });

  test('is an error if the well-known file that Chromium reads is not the sound one', async () => {
    const before = ({ url }) => url === `${IDP}/.well-known/web-identity` && [{ provider_urls: ['/other'] }];
    const files = {
      '/.well-known/web-identity': [{ accounts_endpoint: `${IDP}/accounts`, login_url: `${IDP}/login` }],
    };
    expect((await check({ proposals: true }, { files })).gist).toEqual([]);
    expect((await check({ proposals: true }, { files, before })).gist).toEqual(['error chromium-differs']);
  });

  test('fails its check even if that cannot run to its end', async () => {
    const headers = ({ path }) => (path === '/accounts' ? [['cross-origin-resource-policy', 'same-origin']] : []);
    const { resultOf } = await check({}, { headers, files: { '/accounts': [{}, 401] } });
    expect(resultOf('accounts')).toMatchObject({
      status: 'failed',
      reason: expect.stringMatching(/^corp-would-block.*no account/),
    });
  });
});
