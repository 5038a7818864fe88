// The checker's own login, token and form, in the extension.
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser } from '../harness/browsers.js';
import { click, textOf, waitFor } from '../harness/pages.js';
import { ALICE, html, redirect } from '../harness/world.js';
import { type } from './options-steps.js';

const NONE = 'Path=/; SameSite=None; Secure';
const { publicKey, privateKey } = await generateKeyPair('ES256');

/** The provider knows Alice by the cookie of `/magic`, which it reaches by way of another site. */
async function serveLogin(world, { cookie = NONE, headers = { 'Set-Login': 'logged-in' }, audience = 'client' } = {}) {
  const sso = world.origin('sso');
  world.serve(`${sso}/S3CRET`, redirect(`${world.idp}/magic?S3CRET`, { 'Set-Cookie': `sso=1; ${NONE}` }));
  world.serve(
    '/magic',
    redirect('/home', { 'Set-Cookie': [`sid=S3CRET; ${cookie}`, `none=; ${NONE}; Max-Age=0`], ...headers }),
  );
  world.serve('/accounts', (request) =>
    request.headers.cookie?.includes('sid=S3CRET') ? { json: { accounts: [ALICE] } } : { status: 401, json: {} },
  );
  world.serve('/keys', { json: { keys: [await exportJWK(publicKey)] } });
  world.serve('/assertion', async ({ form: { nonce } }) => {
    const jwt = new SignJWT({ aud: audience, nonce }).setProtectedHeader({ alg: 'ES256' }).setExpirationTime('5m');
    return { json: { token: await jwt.sign(privateKey) } };
  });
  return `${sso}/S3CRET`;
}

const requestOf = (t, change) => ({
  ...{ configUrl: `${t.idp}/config.json`, clientId: 'client', rpOrigin: t.rp, assertion: false },
  ...change,
});

/** The world's provider has no guards, so only the named checks are looked at. */
const codesOf = ({ findings }, ...checks) =>
  findings.filter(({ check }) => checks.includes(check)).map(({ level, code }) => `${level} ${code}`);

inEachBrowser(
  (it) => {
    it("a session URL neither reads nor changes the browser's cookies and login status", async (t, world, s) => {
      await t.open({ status: 'logged-out' });
      const stored = async () => ({
        state: await s.command('getState'),
        cookies: (await s.inExtension(({ cookies }) => cookies.getAll({}))).filter(({ domain }) =>
          domain.includes(`-${world.id}.`),
        ),
      });
      await expect.poll(async () => JSON.stringify((await stored()).state)).toContain('logged-out');
      const before = await stored();
      const earlier = world.requests.length;
      const sessionUrl = await serveLogin(world);
      const report = await s.command(
        'checkProvider',
        requestOf(t, { sessionUrl, assertion: true, jwks: `${t.idp}/keys` }),
      );
      for (const name of ['session', 'accounts', 'token', 'login status'])
        expect(report.checks).toContainEqual(expect.objectContaining({ name, status: 'passed' }));
      const sent = new Set(world.requests.slice(earlier).map(({ headers }) => headers.cookie));
      expect(sent).toEqual(new Set([undefined, 'sid=S3CRET', 'sid=made-up']));
      expect(world.received('/magic')[0].headers).toMatchObject({
        'sec-fetch-mode': 'navigate',
        'sec-fetch-dest': 'document',
      });

      world.serve('/home', html('', { 'Clear-Site-Data': '"cookies"' }));
      expect(codesOf(await s.command('checkProvider', requestOf(t, { sessionUrl })), 'session')).toContain(
        'error session-url-failed',
      );
      expect(await stored()).toEqual(before);
      expect(JSON.stringify([report, await t.fedcm.getLog()])).not.toMatch(/S3CRET|eyJ/);
    });

    it.slow('a Lax session, a login that is never announced and a wrong token are found', async (t, world, s) => {
      const check = async (change) => {
        const sessionUrl = await serveLogin(world, change);
        const request = requestOf(t, { sessionUrl, assertion: true, jwks: `${t.idp}/keys` });
        return codesOf(await s.command('checkProvider', request), 'session', 'accounts', 'token', 'login status');
      };
      expect(await check({ cookie: 'Path=/; Secure; SameSite=Lax' })).toEqual([
        'error session-url-failed',
        'warning cookie-withheld',
        'error accounts-cookies-withheld',
      ]);
      expect(await check({ headers: {}, audience: 'other' })).toEqual([
        'error token-wrong-audience',
        'error login-status-never-set',
      ]);
      // The headers of a last page count even if it is too large to read.
      world.serve('/home', html('x'.repeat(2 ** 21), { 'Set-Login': 'logged-in' }));
      expect(await check({ headers: {} })).toEqual([]);
    });

    it.slow("a session URL does not get the user's HTTP password", async (t, world, s) => {
      const challenge = { status: 401, headers: { 'WWW-Authenticate': 'Basic realm="staging"' } };
      world.serve('/staging', ({ headers }) => (headers.authorization ? html() : challenge));
      await t.page.goto(`${t.idp.replace('//', '//me:password@')}/staging`);
      const earlier = world.received('/staging').length;
      expect(world.received('/staging').at(-1).headers).toHaveProperty('authorization');
      await s.command('checkProvider', requestOf(t, { sessionUrl: `${t.idp}/staging` }));
      expect(
        world
          .received('/staging')
          .slice(earlier)
          .map(({ headers }) => headers.authorization),
      ).toEqual([undefined]);
    });

    it.logic('a public provider cannot redirect the login or the key set to a local host', async (t, world, s) => {
      const LOCAL = 'https://localhost';
      world.claim('localhost');
      const sessionUrl = await serveLogin(world);
      world.serve('/home', redirect(`${LOCAL}/admin`));
      world.serve('/moved-keys', redirect(`${LOCAL}/admin`));
      const check = (jwks) => s.command('checkProvider', requestOf(t, { sessionUrl, assertion: true, jwks }));
      const report = await check(`${t.idp}/moved-keys`);
      expect(codesOf(report, 'session', 'token')).toEqual(['error jwks-unusable']);
      expect(report.steps).toContainEqual({ name: 'session', result: `local-network from ${LOCAL}` });
      expect(world.received(`${LOCAL}/admin`)).toEqual([]);

      // The user may name one.
      world.serve(`${LOCAL}/keys`, { json: { keys: [await exportJWK(publicKey)] } });
      expect(codesOf(await check(`${LOCAL}/keys`), 'token')).toEqual([]);
    });

    it.logic('once the accounts endpoint is mended, the checker says what is left to do', async (t, world, s) => {
      world.serve('/accounts', { status: 404 });
      await t.open();
      const call = await t.get();
      await t.dismiss('ConfirmIdpLogin');
      await call.result();
      world.accounts([ALICE]);
      const findingsOf = async (change) =>
        (await s.command('checkProvider', requestOf(t, change))).findings.filter(
          ({ check }) => check === 'login status',
        );
      const findings = await findingsOf();
      expect(findings).toMatchObject([
        { level: 'error', code: 'idp-logged-out-by-failed-fetch', fix: expect.stringMatching(/^Log in.*reset/) },
      ]);
      expect(JSON.stringify(findings)).not.toContain('Mend that fetch');
      expect(await findingsOf({ mode: 'active' })).toMatchObject([{ level: 'warning' }]);
      await t.open();
      await expect.poll(findingsOf).toEqual([]);
    });

    it.logic('the checker skips the well-known file where the settings do', async (t, world, s) => {
      world.serve('/.well-known/web-identity', { status: 404 });
      const check = async () => codesOf(await s.command('checkProvider', requestOf(t)), 'well-known');
      expect(await check()).toEqual(['error well-known-http-error']);
      await t.fedcm.setSettings({ skipWellKnown: [t.idp] });
      expect((await check()).join()).not.toContain('error');
    });

    it.slow('the form takes a session URL and a key set, and refuses what is none', async (t, world, s) => {
      const sessionUrl = await serveLogin(world);
      const options = await s.openExtensionPage('/options.html#checker');
      await click(options, 'input[name="assertion"]');
      const submit = async (texts) => {
        for (const [name, text] of Object.entries(texts)) await type(options, `input[name="${name}"]`, text);
        await options.keyboard.press('Enter');
      };
      await submit({ configUrl: `${t.idp}/config.json`, sessionUrl: 'a b', jwks: '*', fields: '["name"]' });
      for (const name of ['sessionUrl', 'jwks', 'fields']) await waitFor(options, `[name="${name}"] + [role="alert"]`);
      await options.select('select[name="mode"]', 'active');
      await submit({
        clientId: 'client',
        sessionUrl,
        jwks: `${t.idp}/keys`,
        fields: 'email, tel',
        otherAccount: 'bob',
      });
      for (const name of ['session', 'token']) await waitFor(options, `[data-check="${name}"][data-status="passed"]`);
      const forms = world.received('/assertion').map(({ form }) => form);
      expect(forms[0]).toMatchObject({ mode: 'active', fields: 'email,tel', account_id: 'alice' });
      expect(forms.map(({ account_id }) => account_id)).toContain('bob');
      expect(await textOf(options, '[aria-label="Report"]')).not.toContain('S3CRET');
      await expectAccessible(options);
    });

    it.slow(
      'a form that is filled from a logged call shows each of its members, and keeps them exactly',
      async (t, world, s) => {
        const texts = { clientId: 'client ', loginHint: ' alice', domainHint: 'example.com', nonce: 'n0nce' };
        world.accounts([{ ...ALICE, login_hints: ['alice'], domain_hints: ['example.com'] }]);
        await t.open();
        const call = await t.get({ ...texts, fields: ['email', 'tel'], params: { a: 1 } });
        await t.dismiss('ConfirmIdpLogin');
        await call.result();
        const options = await s.openExtensionPage('/options.html');
        await click(options, 'button[name="check"]');
        await waitFor(options, '[aria-label="Report"] [data-code="accounts-filtered-out"]');
        const shown = await options.evaluate(() =>
          Object.fromEntries(
            [...document.querySelectorAll('main form [name]')].map(({ name, value }) => [name, value]),
          ),
        );
        expect(shown).toMatchObject({ ...texts, fields: 'email, tel', params: '{"a":1}', mode: 'passive' });

        await type(options, 'input[name="loginHint"]', 'alice ');
        await click(options, 'input[name="assertion"]');
        await click(options, 'main [type="submit"]');
        await waitFor(options, '[data-check="assertion"][data-status="passed"]');
        expect(world.received('/assertion')[0].form).toMatchObject({
          client_id: 'client ',
          nonce: 'n0nce',
          fields: 'email,tel',
          params: '{"a":1}',
        });
      },
    );
  },
  { windowless: true },
);
