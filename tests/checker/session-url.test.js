// The checker logs in by a session URL, and keeps what a browser would.
import { expect, test } from 'vitest';
import { listen, startChecked } from './from-node.js';

const NONE = 'SameSite=None; Secure';
const FAILED = 'error session-url-failed';
const UNANNOUNCED = 'login-status-never-set';

/** `cookie` is the login's Set-Cookie, in which PAIR is the real session. `page` changes the page that it ends on. */
function changeLogin({ tamper }, { cookie, headers, page }) {
  tamper((response, { url }) => {
    if (url.pathname === '/login' && page) return { ...response, ...page };
    if (url.pathname !== '/session') return undefined;
    const [pair] = response.headers['Set-Cookie'].split(';');
    const lines = cookie && { 'Set-Cookie': [cookie].flat().map((line) => line.replace('PAIR', pair)) };
    const all = Object.entries({ ...response.headers, ...lines, ...headers });
    return { ...response, headers: Object.fromEntries(all.filter(([, value]) => value !== null)) };
  });
}

const cookiesTo = ({ headersTo }, end) => headersTo(end).map(({ cookie }) => cookie);

test('a sound login passes, and its other cookies stay off the requests of FedCM', async () => {
  const provider = await startChecked();
  changeLogin(provider, {
    cookie: [`PAIR; Path=/; ${NONE}`, 'csrf=1; Path=/; SameSite=Lax', `far=1; Path=/x; ${NONE}`],
  });
  const { codes, resultOf, json } = await provider.check();
  expect(codes).toEqual([]);
  for (const name of ['session', 'login status', 'assertion']) expect(resultOf(name).status).toBe('passed');
  expect(json).not.toMatch(/S3CRET|\/session|session-\d+=/);
  expect(provider.headersTo('/session')[0]).toMatchObject({
    'sec-fetch-dest': 'document',
    'sec-fetch-mode': 'navigate',
    'sec-fetch-site': 'none',
  });
  expect(cookiesTo(provider, '/login')).toEqual([expect.stringMatching(/^session-.*; csrf=1$/), undefined]);
  expect(cookiesTo(provider, '/accounts')[0]).toMatch(/^session-[^;]*$/);
  expect(cookiesTo(provider, '/config.json')).toEqual([undefined]);
});

test.for([
  ['Path=/; Secure; SameSite=Lax', 'cookie-withheld', 'SameSite=Lax, and the request is cross-site'],
  ['Path=/; Secure', 'cookie-withheld', 'no SameSite attribute'],
  ['Path=/; SameSite=None', 'set-cookie-ignored', 'SameSite=None without Secure'],
  ['Path=/; Partitioned', 'set-cookie-ignored', 'Partitioned without Secure'],
  [`Path=/S3CRET; ${NONE}`, 'cookie-withheld', 'Path does not cover /fedcm/accounts'],
  [`Path=/; Domain=other.example; ${NONE}`, 'set-cookie-ignored', 'Domain is not one of this host'],
])('a session cookie with %s is found', async ([attributes, code, reason]) => {
  const provider = await startChecked();
  changeLogin(provider, { cookie: `PAIR; ${attributes}` });
  const { codes, words, json } = await provider.check({ assertion: false });
  expect(codes.slice(0, 2)).toEqual([FAILED, `warning ${code}`]);
  expect(codes.includes('error accounts-cookies-withheld')).toBe(
    reason.includes('cross-site') || reason.includes('no '),
  );
  expect(words).toContain(reason);
  expect(json).not.toContain('S3CRET');
  expect(cookiesTo(provider, '/accounts')).toEqual([undefined]);
});

test('a Partitioned session works, as it does in Chromium', async () => {
  const provider = await startChecked();
  changeLogin(provider, { cookie: `PAIR; Path=/; ${NONE}; Partitioned` });
  expect((await provider.check()).codes).toEqual([]);
});

test('a session that misses the assertion endpoint is found without an assertion', async () => {
  const provider = await startChecked();
  changeLogin(provider, { cookie: `PAIR; Path=/fedcm/accounts; ${NONE}` });
  const { codes, words } = await provider.check({ assertion: false });
  expect(new Set(codes)).toEqual(new Set(['warning cookie-withheld']));
  expect(words).toContain('Path does not cover /fedcm/assertion');
});

test('a same-site RP does not hide a Lax session, and a Lax cookie beside a sound one is no fault', async () => {
  const provider = await startChecked();
  const rpOrigin = provider.request.rpOrigin.replace('127.0.0.1', 'localhost');
  provider.idp.configure({ clients: { shop: [rpOrigin] } });
  changeLogin(provider, { cookie: 'PAIR; Path=/; SameSite=Lax' });
  const { codes, words } = await provider.check({ rpOrigin });
  expect([codes, words]).toEqual([['warning cookie-withheld'], expect.stringContaining('No other gets a session')]);
  changeLogin(provider, { cookie: [`PAIR; Path=/; ${NONE}`, 'csrf=1; Path=/; SameSite=Lax'] });
  expect((await provider.check({ rpOrigin })).codes).toEqual([]);
});

test('a login may pass through other hosts, each of which keeps its own cookies and login status', async () => {
  const provider = await startChecked();
  const seen = [];
  // As Node writes and reads UTF-8 in a header.
  const PAIR = Buffer.from('upstream=é').toString('latin1');
  const port = await listen(({ url, headers }, response) => {
    seen.push(headers.cookie);
    const next = { '/magic/S3CRET': '/next', '/next': provider.idp.sessionURL(['alice']) }[url];
    const own = { 'Set-Cookie': `${PAIR}; Path=/; ${NONE}`, 'Set-Login': 'logged-in' };
    response.writeHead(next ? 302 : 404, { ...own, ...(next && { Location: next }) }).end();
  });
  const upstream = `http://sso.localhost:${port}`;
  changeLogin(provider, { headers: { Location: `${upstream}/gone`, 'Set-Login': null } });
  const { codes, words, json } = await provider.check({ sessionUrl: `${upstream}/magic/S3CRET` });
  expect(codes).toEqual([`error ${UNANNOUNCED}`]);
  expect(words).toContain(`${upstream} counts for that origin alone`);
  expect(seen).toEqual([undefined, PAIR, PAIR]);
  expect(cookiesTo(provider, '').join()).not.toContain('upstream=');
  expect(json).not.toContain('S3CRET');

  const elsewhere = await provider.check({ sessionUrl: `${upstream}/gone`, assertion: false });
  expect(elsewhere.codes.slice(0, 2)).toEqual([FAILED, 'warning cookie-withheld']);
  expect(elsewhere.words).toContain('for sso.localhost alone, and not for localhost');
});

test.for([
  ['no header', { 'Set-Login': null }, undefined, 'error', 'sent no Set-Login'],
  ['a quoted value', { 'Set-Login': '"logged-in"' }, undefined, 'error', 'without quotes'],
  ['a logout after it', {}, { headers: { 'Set-Login': 'logged-out' } }, 'error', 'last sent Set-Login: logged-out'],
  [
    'a script that may do it',
    { 'Set-Login': null },
    { body: '<script src="/a.js"></script>' },
    'warning',
    'that will do',
  ],
])('a login that is not announced is found: %s', async ([, headers, page, level, text]) => {
  const provider = await startChecked();
  changeLogin(provider, { headers, page });
  const { codes, words } = await provider.check({ assertion: false });
  expect([codes, words]).toEqual([[`${level} ${UNANNOUNCED}`], expect.stringContaining(text)]);
});

test('a login that a script announces is not checked, and an earlier header counts only where it is accepted', async () => {
  const provider = await startChecked();
  const page = { body: "<script>navigator.login.setStatus('logged-in')</script>" };
  changeLogin(provider, { headers: { 'Set-Login': null }, page });
  const { codes, resultOf } = await provider.check();
  expect([codes, resultOf('login status').status]).toEqual([[], 'not-checked']);

  changeLogin(provider, { headers: { 'Set-Login': null, 'IdP-SignIn-Status': 'action=signin' } });
  expect((await provider.check({ earlierDrafts: true })).codes).toEqual(['warning earlier-name']);
  expect((await provider.check()).codes).toEqual(['warning earlier-name', `error ${UNANNOUNCED}`]);
});

test.for([
  ['sets no cookie', { headers: { 'Set-Cookie': null } }, 'status 200. It left no cookie'],
  ['sets an unknown session', { cookie: `other=S3CRET; Path=/; ${NONE}` }, 'lists no account'],
  ['is undone by its last page', { page: { headers: { 'Clear-Site-Data': '"cookies"' } } }, 'left no cookie'],
  ['never ends', { headers: { 'Set-Cookie': null, Location: '/session?S3CRET' } }, 'more than 20 times'],
  ['leads to an app', { headers: { 'Set-Cookie': null, Location: 'app:S3CRET' } }, 'not lead to an http'],
])('a session URL that %s is an error', async ([, change, text]) => {
  const provider = await startChecked();
  changeLogin(provider, change);
  const { codes, words, json, resultOf } = await provider.check({ assertion: false });
  expect([codes[0], words]).toEqual([FAILED, expect.stringContaining(text)]);
  expect(resultOf('session').status).toBe('failed');
  expect(json).not.toContain('S3CRET');
});

test('the login is not blamed for a broken accounts endpoint, nor used up without a config', async () => {
  const provider = await startChecked();
  const breaking = (end) =>
    provider.tamper((response, { url, headers }) =>
      url.pathname.endsWith(end) ? { status: 500, body: `No session for ${headers.cookie}` } : response,
    );
  breaking('/accounts');
  const { codes, json } = await provider.check();
  expect([codes, provider.headersTo('/session').length]).toEqual([['error accounts-http-error'], 1]);
  expect(json).not.toContain(cookiesTo(provider, '/accounts')[0].split('=')[1]);

  breaking('/config.json');
  expect([(await provider.check()).codes, provider.headersTo('/session')]).toEqual([['error config-http-error'], []]);
});

test("a provider's error does not bring the session URL's key, the cookie or a token into the report", async () => {
  const provider = await startChecked();
  provider.tamper((response, { url, headers }) => {
    if (!url.pathname.endsWith('/assertion')) return response;
    const code = `used up: open sesame, open%20sesame, ${headers.cookie.split('=')[1]}, ${JSON.parse(response.body).token}`;
    return { ...response, body: JSON.stringify({ error: { code } }) };
  });
  const { words, json } = await provider.check({
    sessionUrl: `${provider.idp.sessionURL(['alice'])}&word=open+sesame`,
  });
  expect(words).toContain('used up: [redacted], [redacted], [redacted], [redacted]');
  expect(json).not.toMatch(/sesame|eyJ/);
  expect(json).not.toContain(cookiesTo(provider, '/assertion')[0].split('=')[1]);
});

test('cookies from before the login go along, and do not hide a faulty login', async () => {
  const provider = await startChecked();
  const cookiesBeforeLogin = `pass=staging; ${provider.cookie}`;
  expect((await provider.check({ cookiesBeforeLogin })).codes).toEqual([]);
  expect(cookiesTo(provider, '/session')).toEqual([cookiesBeforeLogin]);
  expect(cookiesTo(provider, '/accounts')[0]).toMatch(/^pass=staging; session-[^;]*$/);

  for (const change of [{ cookie: 'PAIR; Path=/; SameSite=None' }, { headers: { 'Set-Cookie': null } }]) {
    changeLogin(provider, change);
    expect((await provider.check({ cookiesBeforeLogin })).codes[0]).toBe(FAILED);
  }
});
