import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { filterReason } from '../../lib/shared/protocol/account-filters.ts';
import { readAccounts } from '../../lib/shared/protocol/accounts.ts';
import { assertionBody, readAssertion } from '../../lib/shared/protocol/assertion.ts';
import { parseBranding } from '../../lib/shared/protocol/branding.ts';
import { readClientMetadata } from '../../lib/shared/protocol/client-metadata.ts';
import { readConfig } from '../../lib/shared/protocol/config.ts';
import { readDisconnect } from '../../lib/shared/protocol/disconnect.ts';
import { exceededLimit, extractJson, jsonDepth } from '../../lib/shared/protocol/json.ts';
import { clearsCookies, readLoginHeader } from '../../lib/shared/protocol/login-headers.ts';
import { appendQuery, computeManifestUrl, isPotentiallyTrustworthy } from '../../lib/shared/protocol/urls.ts';
import { readWellKnown, wellKnownUrl } from '../../lib/shared/protocol/well-known.ts';
import { check } from '../harness/property.js';
import { collecting, response } from './fixtures.js';

const IDP = 'https://idp.example';
const CONFIG = `${IDP}/config.json`;
const RP = 'https://rp.example';
const CORS = [
  ['access-control-allow-origin', RP],
  ['access-control-allow-credentials', 'true'],
];

const urlish = fc.oneof(
  fc.webUrl(),
  fc.constantFrom(
    '/a',
    '',
    '//evil.example',
    '\\\\evil.example',
    'javascript:1',
    `blob:${IDP}/x`,
    `${IDP}:444/`,
    'http://idp.example/',
    `${IDP}@evil.example`,
    `${IDP}/ok`,
  ),
);
const anything = fc.oneof(urlish, fc.jsonValue({ maxDepth: 2 }));
const objectWith = (...keys) => fc.record(Object.fromEntries(keys.map((key) => [key, anything])), { requiredKeys: [] });

describe('JSON', () => {
  const depthOf = (value) =>
    typeof value === 'object' && value ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;

  test('the depth of a text is the depth of its value', () =>
    check(fc.property(fc.jsonValue(), (value) => jsonDepth(JSON.stringify(value)) === depthOf(value))));

  test('the limits are exact, and count bytes', () => {
    const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
    expect([nested(200), 'é'.repeat(2 ** 19)].map(exceededLimit)).toEqual([undefined, undefined]);
    expect(exceededLimit(nested(201))).toContain('200 levels');
    expect(exceededLimit(`${'é'.repeat(2 ** 19)} `)).toContain('1 MiB');
  });

  test('any bytes under any type give an object or a fault', () =>
    check(
      fc.property(fc.uint8Array(), fc.oneof(fc.string(), fc.constant('application/json')), (body, type) => {
        const read = extractJson(response(body, { type }));
        return 'fault' in read || typeof read.json === 'object';
      }),
    ));

  test.for([
    ['UTF-16 with a BOM', Buffer.from('\ufeff{}', 'utf16le')],
    ['UTF-16 without one', Buffer.from('{}', 'utf16le')],
    ['a legacy code page', Buffer.from('{"name":"Zoë"}', 'latin1')],
  ])('%s is refused, naming UTF-8', ([, bytes]) => expect(extractJson(response(bytes)).detail).toContain('UTF-8'));

  test('a syntax error is located, and the body is not quoted', () => {
    expect(extractJson(response('{"token":"secret",}')).detail).toMatch(
      /at (position 18|line 1 column 19)\. Comments and trailing commas/,
    );
    expect(extractJson(response('secret')).detail).not.toContain('secret');
  });

  test('the last Content-Type counts', () => {
    expect(extractJson(response({}, { type: 'text/plain, application/json; a="b,c"' }))).toEqual({ json: {} });
    expect(extractJson(response({}, { type: 'application/json, text/plain' })).fault).toBe('wrong-mime-type');
  });
});

describe('URLs', () => {
  test.for([
    ['https://a.b.idp.example:8443/x', 'https://idp.example'],
    ['https://login.example.co.uk/x', 'https://example.co.uk'],
    ['https://a.user.github.io/x', 'https://user.github.io'],
    ['http://localhost:8080/x', 'http://localhost:8080'],
    ['http://[::1]:8080/x', 'http://[::1]:8080'],
    ['https://192.0.2.1:8443/x', 'https://192.0.2.1'],
  ])('the well-known file of %s is on %s', ([config, root]) =>
    expect(wellKnownUrl(config)).toBe(`${root}/.well-known/web-identity`),
  );

  test('only https and loopback are trustworthy', () => {
    const urls = [
      'https://a.example',
      'http://a.localhost',
      'http://127.1',
      'http://localhost.example',
      'http://127.0.0.1.example',
      'ftp://localhost',
    ];
    expect(urls.map((url) => isPotentiallyTrustworthy(new URL(url)))).toEqual([true, true, true, false, false, false]);
  });

  test("an endpoint is on the config's origin, or is none", () =>
    check(
      fc.property(
        fc.oneof(urlish, fc.string()),
        (text) => computeManifestUrl(text, CONFIG)?.startsWith(`${IDP}/`) ?? true,
      ),
    ));

  test('any hint survives the query, and the URL keeps its own', () =>
    check(
      fc.property(fc.string({ minLength: 1, unit: 'grapheme' }), (hint) => {
        const url = new URL(appendQuery(`${IDP}/login?a=%7e#top`, { login_hint: hint }));
        expect([...url.searchParams]).toEqual([
          ['a', '~'],
          ['login_hint', hint],
        ]);
        expect([url.search.slice(0, 7), url.hash]).toEqual(['?a=%7e&', '#top']);
      }),
    ));
});

describe("the provider's files", () => {
  test('a config either fails, or has all its endpoints on its origin', () => {
    const names = [
      'accounts_endpoint',
      'id_assertion_endpoint',
      'login_url',
      'disconnect_endpoint',
      'signin_url',
      'branding',
      'modes',
      'account_label',
    ];
    check(
      fc.property(objectWith(...names), fc.boolean(), (json, earlierDrafts) => {
        const validation = collecting({ earlierDrafts });
        const config = readConfig(CONFIG, response(json), validation);
        const required = [config.accountsEndpoint, config.idAssertionEndpoint, config.loginUrl];
        expect(required.filter((url) => !url)).toHaveLength(validation.failures.length);
        for (const url of [...required, config.disconnectEndpoint].filter(Boolean))
          expect(new URL(url).origin).toBe(IDP);
      }),
    );
  });

  test.for([
    [{ modes: { active: { supports_use_other_account: true }, passive: null } }, true],
    [{ modes: { passive: { supports_use_other_account: true } } }, true],
    [{ supports_use_other_account: 'yes', modes: [] }, false],
  ])('supports_use_other_account in %j is %s', ([json, expected]) => {
    expect(readConfig(CONFIG, response(json), collecting()).supportsUseOtherAccount).toBe(expected);
  });

  test('revocation_endpoint is recognised, and never used', () => {
    const validation = collecting({ earlierDrafts: true });
    expect(
      readConfig(CONFIG, response({ revocation_endpoint: '/revoke' }), validation).disconnectEndpoint,
    ).toBeUndefined();
    expect(validation.warnings).toMatchObject([
      { code: 'earlier-name', detail: expect.stringMatching(/works under no setting.*disconnect_endpoint/) },
    ]);
  });

  test('a well-known file either fails, or vouches for something', () =>
    check(
      fc.property(
        objectWith('accounts_endpoint', 'login_url'),
        fc.array(anything, { maxLength: 2 }),
        (json, provider_urls) => {
          const validation = collecting();
          const wellKnown = readWellKnown(CONFIG, response({ ...json, provider_urls }), validation);
          return (
            validation.failures.length > 0 || wellKnown.endpoints !== undefined || wellKnown.providerUrls.length === 1
          );
        },
      ),
    ));

  test('accounts that pass have unique ids and a label, and no failure quotes one', () => {
    const value = fc.oneof(fc.constantFrom('secret-a', 'secret-b', ' '), fc.jsonValue({ maxDepth: 1 }));
    const account = fc.record(
      { id: value, name: value, tel: value, picture: urlish, login_hints: value },
      { requiredKeys: [] },
    );
    check(
      fc.property(fc.array(account, { maxLength: 3 }), (accounts) => {
        const validation = collecting();
        const list = readAccounts(`${IDP}/accounts`, response({ accounts }), validation);
        expect(JSON.stringify([validation.failures, validation.warnings])).not.toContain('secret');
        if (validation.failures.length > 0) return;
        expect(new Set(list.map(({ id }) => id)).size).toBe(accounts.length);
        expect(
          list.every(({ name, tel, picture = 'https:' }) => (name ?? tel).trim() && picture.startsWith('https:')),
        ).toBe(true);
      }),
    );
  });

  test('an account passes the filters exactly when it has every hint', () => {
    const [hint, hints] = [fc.constantFrom(undefined, '', 'a', 'b', 'any'), fc.subarray(['a', 'b'])];
    const has = (list, wanted) => !wanted || list.includes(wanted);
    check(
      fc.property(
        hints,
        hints,
        hints,
        hint,
        hint,
        hint,
        (loginHints, domainHints, labelHints, loginHint, domainHint, accountLabel) => {
          const domain = domainHint === 'any' ? domainHints.length > 0 : has(domainHints, domainHint);
          const reason = filterReason({ loginHints, domainHints, labelHints }, { loginHint, domainHint, accountLabel });
          return (reason === undefined) === (has(loginHints, loginHint) && domain && has(labelHints, accountLabel));
        },
      ),
    );
  });

  test('links in client metadata are http(s)', () =>
    check(
      fc.property(objectWith('privacy_policy_url', 'terms_of_service_url'), (json) =>
        Object.values(readClientMetadata(IDP, response(json), collecting().problems)).every(
          (link) => !link || /^https?:\/\//.test(link),
        ),
      ),
    ));

  test('branding never fails, and gives only hex colours', () =>
    check(
      fc.property(
        objectWith('icons'),
        fc.oneof(anything, fc.constantFrom('red', 'hsl(0 0% 50%)', '#0008', 'red; x: url(y)')),
        anything,
        (json, background_color, color) => {
          const validation = collecting();
          const { colors = {} } = parseBranding({ ...json, background_color, color }, CONFIG, validation.problems);
          return (
            validation.failures.length === 0 && Object.values(colors).every((value) => /^#[\da-f]{6}$/.test(value))
          );
        },
      ),
    ));

  test('a text colour with too little contrast is dropped, and the best icon is chosen', () => {
    const icons = [16, 256, 96].map((size) => ({ url: `/${size}.png`, size }));
    expect(parseBranding({ background_color: 'white', color: '#888', icons }, CONFIG, collecting().problems)).toEqual({
      colors: { background: '#ffffff', text: '#000000' },
      iconUrl: `${IDP}/96.png`,
    });
  });
});

describe('assertion and disconnect', () => {
  const corsValues = (name, values) =>
    fc.array(
      fc.constantFrom(...values).map((value) => [name, value]),
      { maxLength: 2 },
    );
  const anyCors = fc
    .tuple(
      corsValues(CORS[0][0], [RP, '*', 'null', `${RP}/`, RP.toUpperCase()]),
      corsValues(CORS[1][0], ['true', 'True', '1']),
    )
    .map((lists) => lists.flat());

  test('nothing gets out of a response without exactly the right CORS headers', () =>
    check(
      fc.property(
        anyCors,
        fc.constantFrom({ token: 'secret', account_id: 'secret' }, { error: { error: 'secret' } }),
        (headers, json) => {
          const [validation, errors] = [collecting(), []];
          const answer = response(json, { headers });
          const out = [
            readAssertion(IDP, answer, RP, validation, (error) => errors.push(error)),
            readDisconnect(IDP, answer, RP, validation.problems),
          ];
          return (
            JSON.stringify([out, errors, validation.failures]).includes('secret') === (String(headers) === String(CORS))
          );
        },
      ),
      1000,
    ));

  test('any JSON value is a token', () =>
    check(
      fc.property(
        fc.jsonValue(),
        (token) =>
          readAssertion(IDP, response({ token }, { headers: CORS }), RP, collecting()).token === JSON.stringify(token),
      ),
    ));

  test('any answer gives a result or exactly one failure', () =>
    check(
      fc.property(
        objectWith('token', 'error', 'continue_on', 'id_token'),
        fc.constantFrom(200, 204, 400, 500),
        (json, status) => {
          const validation = collecting();
          const result = readAssertion(IDP, response(json, { status, headers: CORS }), RP, validation);
          return validation.failures.length === (result ? 0 : 1);
        },
      ),
    ));

  test('no value can add a field to the body', () =>
    check(
      fc.property(fc.string({ minLength: 1 }), (text) => {
        const body = assertionBody({
          clientId: text,
          nonce: text,
          accountId: text,
          params: text,
          fields: [text],
          disclosureShownFor: [],
          isAutoSelected: false,
          mode: 'active',
        });
        const fixed = { disclosure_text_shown: 'false', is_auto_selected: 'false', mode: 'active' };
        expect(Object.fromEntries(new URLSearchParams(body.toString()))).toEqual({
          ...fixed,
          client_id: text,
          nonce: text,
          account_id: text,
          params: text,
          fields: text,
        });
      }),
    ));
});

describe('login headers', () => {
  test.for([
    ['set-login', 'logged-in', 'logged-in'],
    ['set-login', 'logged-out;a=1', 'logged-out'],
    ['set-login', 'Logged-In', undefined],
    ['set-login', 'logged-in, logged-out', undefined],
    ['idp-signin-status', 'action=signout-all', 'logged-out'],
    ['signin-status', 'type=idp; action=signin', 'logged-in'],
    ['signin-status', 'action=signin', undefined],
  ])('%s: %s', ([name, value, status]) => expect(readLoginHeader([[name, value]])?.status).toBe(status));

  test('a status or a clearing is read only from a value that spells it', () =>
    check(
      fc.property(
        fc.string({ unit: fc.constantFrom('logged-in', 'logged-', '"', 'cookies', '*', ';', ',', ' ', '=', 'é') }),
        (value) => {
          const status = readLoginHeader([['set-login', value]]).status;
          return (
            (!status || value.trimStart().startsWith(status)) &&
            (!clearsCookies([['clear-site-data', value]]) || /"(cookies|\*)"/.test(value))
          );
        },
      ),
    ));
});
