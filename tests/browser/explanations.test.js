// What real integrators ran into. Each must be named in the log, with no other cause beside it.
import { expect } from 'vitest';
import { formatExplanation } from '../../lib/shared/messages/log.ts';
import { findingsOf } from '../../lib/tools/log-views/findings.ts';
import { inEachBrowser } from '../harness/browsers.js';
import { textOf } from '../harness/pages.js';
import { reached } from '../harness/reached-codes.js';
import { ALICE, html, redirect, WELL_KNOWN } from '../harness/world.js';

const raw = (t, options) => t.call(`navigator.credentials.get(${JSON.stringify(options)})`);

const served = (path, response) => async (t, world) => {
  world.serve(path, (request) => ({ ...world.standard(request), ...response }));
  await t.open();
  const call = await t.get();
  if (path === '/assertion') await t.select().then(() => t.dismiss('Error'));
  if (path === '/accounts') await t.dismiss('ConfirmIdpLogin');
  return call;
};
const called = (options) => async (t) => {
  await t.open();
  return raw(t, options(t));
};
const config = { accounts_endpoint: '/accounts', id_assertion_endpoint: '/assertion', login_url: '/login' };

const SITUATIONS = [
  [
    'the well-known file is application/octet-stream',
    'well-known-wrong-mime-type',
    'application/octet-stream',
    served(WELL_KNOWN, { type: 'application/octet-stream' }),
  ],
  [
    "the well-known file is only on the provider's subdomain",
    'well-known-not-on-site',
    'A copy on accounts.idp',
    (t, world) => {
      t.idp = world.origin('accounts.idp');
      return served(WELL_KNOWN, { status: 404 })(t, world);
    },
  ],
  [
    'the well-known file lists two provider_urls',
    'well-known-too-many-providers',
    '2 provider_urls',
    served(WELL_KNOWN, { json: { provider_urls: ['/config.json', '/staging.json'] } }),
  ],
  [
    "the well-known file is a gateway's login page",
    'well-known-is-html',
    'an HTML page',
    (t, world) => {
      world.serve(`${world.origin('gateway')}/sso`, html('<form>Log in</form>'));
      return served(WELL_KNOWN, redirect(`${world.origin('gateway')}/sso`))(t, world);
    },
  ],
  [
    'the login cookie is SameSite=Lax',
    'accounts-cookies-withheld',
    '"sid": it has SameSite=Lax',
    (t, world) => {
      world.serve(
        '/session',
        redirect(t.rp, { 'Set-Cookie': 'sid=1; SameSite=Lax; Secure', 'Set-Login': 'logged-in' }),
      );
      return served('/accounts', { status: 401 })(t, world);
    },
  ],
  [
    'one failed accounts fetch left the provider logged-out',
    'idp-logged-out-by-failed-fetch',
    'logged-out since',
    async (t, world) => {
      world.serve('/accounts', { status: 500 });
      await t.open({ status: '' });
      await (await t.get()).result();
      return t.get();
    },
  ],
  [
    'the assertion allows the origin *',
    'assertion-cors-wildcard',
    'Allow-Origin is "*"',
    served('/assertion', { headers: { 'Access-Control-Allow-Origin': '*' } }),
  ],
  ['the assertion answers 200 {}', 'assertion-no-token', 'without "token"', served('/assertion', { json: {} })],
  [
    'the assertion has a bare string in error',
    'assertion-error-not-object',
    'a string in "error"',
    served('/assertion', { status: 400, json: { error: 'denied' } }),
  ],
  [
    'an account id is a number',
    'account-id-not-string',
    'of type number',
    served('/accounts', { json: { accounts: [{ ...ALICE, id: 1 }] } }),
  ],
  [
    'the cooldown is on',
    'cooldown',
    /lasts until \d{4}-\d\d-\d\dT/,
    async (t) => {
      await t.open();
      const first = await t.get();
      await t.dismiss();
      await first.result();
      return t.get();
    },
  ],
  [
    'the call has configUrl',
    'config-url-misspelled',
    'Spell it configURL',
    called((t) => ({ identity: { providers: [{ configUrl: t.provider().configURL, clientId: 'c' }] } })),
  ],
  [
    'the call has mode outside identity',
    'mode-outside-identity',
    'Move it inside',
    async (t) => {
      const call = await called(() => ({ ...t.options(), mode: 'active' }))(t);
      await t.select();
      return call;
    },
  ],
  ...[
    ['mode inside a provider', 'mode-inside-provider', 'Move it up', { mode: 'active' }],
    ['login_hint', 'member-misspelled', '"login_hint" should be "loginHint"', { login_hint: 'a' }],
    ['mediation inside a provider', 'member-misplaced', 'belongs beside "identity"', { Mediation: 'required' }],
  ].map(([mistake, code, says, members]) => [
    `the call has ${mistake}`,
    code,
    says,
    async (t) => {
      const call = await called(() => ({ identity: { providers: [t.provider(members)] } }))(t);
      await t.select();
      return call;
    },
  ]),
  [
    'the configURL is that of the well-known file',
    'config-url-is-well-known',
    /lists https:.*config\.json/,
    called((t) => t.options({ configURL: t.idp + WELL_KNOWN })),
  ],
  [
    'the configURL is relative',
    'provider-incomplete',
    '"/fedcm.json"',
    called((t) => t.options({ configURL: '/fedcm.json' })),
  ],
  [
    'a provider is listed twice',
    'duplicate-provider',
    /twice.*config\.json/s,
    called((t) => t.options({ providers: [t.provider(), t.provider()] })),
  ],
  [
    'the call has mode: "button"',
    'mode-earlier-name',
    'today it is "active"',
    called((t) => t.options({ mode: 'button' })),
  ],
  [
    'the user activation has expired',
    'no-user-activation',
    'straight from a click',
    async (t, world) => {
      const late = `(async () => { while (navigator.userActivation.isActive) await new Promise((r) => setTimeout(r, 200));
      track(navigator.credentials.get(${JSON.stringify(t.options({ mode: 'active' }))})); fetch('/called'); })()`;
      await t.open();
      await t.page.evaluate(`void ${late}`);
      await expect.poll(() => world.received(`${t.rp}/called`)).toHaveLength(1);
      return t.tracked(0);
    },
  ],
  [
    'a component mounts twice and calls twice',
    'request-pending',
    'mounts twice',
    async (t) => {
      await t.open();
      await t.get();
      return t.get();
    },
  ],
  [
    'a frame lacks allow',
    'permissions-policy',
    'allow="identity-credentials-get"',
    async (t, world) => {
      await t.open();
      return t.get({}, await t.embed(`${world.origin('widget')}/`, {}));
    },
  ],
  [
    'connect-src lacks the provider',
    'csp-connect-src',
    `does not match "connect-src 'self'"`,
    (t, world) => served(t.rp, { headers: { 'Content-Security-Policy': "connect-src 'self'" } })(t, world),
  ],
  [
    'the config says id_token_endpoint',
    'config-earlier-name',
    'today it is "id_assertion_endpoint"',
    served('/config.json', { json: { ...config, id_assertion_endpoint: undefined, id_token_endpoint: '/a' } }),
  ],
  [
    'the config says signin_url',
    'config-earlier-name',
    'today it is "login_url"',
    served('/config.json', { json: { ...config, login_url: undefined, signin_url: '/login' } }),
  ],
];

/** The codes and the text of the latest entry: in a browser as the options page shows them, in Node as it would. */
async function openLog(t, s) {
  if (s.name === 'node') {
    return async () => {
      const findings = Object.values(findingsOf((await t.log()).at(-1))).flat();
      return { codes: findings.map(({ code }) => code), text: findings.map(formatExplanation).join('\n') };
    };
  }
  // One page for all, which also shows that the log is live.
  s.kept ??= { page: await s.openExtensionPage('/options.html', { keep: true }) };
  await t.page.bringToFront();
  const { page } = s.kept;
  return async () => ({
    codes: await page.evaluate(() =>
      [...document.querySelectorAll('.detail [data-code]')].map(({ dataset }) => dataset.code),
    ),
    text: await textOf(page, '.detail'),
  });
}

/** `npm test` reads these from the options page too. */
const SAMPLE = ['accounts-cookies-withheld', 'config-url-misspelled'];

inEachBrowser(
  (it, name) => {
    for (const [situation, code, says, reach] of SITUATIONS) {
      const declare = SAMPLE.includes(code) && name !== 'node' ? it : it.logic;
      declare(`the log explains that ${situation}`, async (t, world, s) => {
        const read = await openLog(t, s);
        await (await reach(t, world)).result();
        // The test's own Lax and Strict cookies are always withheld, which is a remark and no cause.
        const causes = async () => (await read()).codes.filter((other) => other !== 'cookie-withheld');
        await expect.poll(causes).toEqual([code]);
        expect((await read()).text).toMatch(says);
        reached(code);
      });
    }
  },
  { windowless: true },
);
