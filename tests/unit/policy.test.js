import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blockingDirective, connectDirectives } from '../../lib/shared/policy/csp.ts';
import { declaredAllowlist, FEATURE, permissionsPolicyDenial } from '../../lib/shared/policy/permissions-policy.ts';
import { cookieHosts, isSameSite, standingTo } from '../../lib/shared/policy/sites.ts';
import { check } from '../harness/property.js';

const ORIGINS = [
  'https://a.example',
  'https://www.a.example',
  'https://a.example:8443',
  'http://a.example',
  'https://b.example',
  'https://x.github.io',
  'https://y.github.io',
  'http://localhost:1',
  'http://127.0.0.1',
];
const origin = fc.constantFrom(...ORIGINS);
const wordsOf = (...words) => fc.string({ unit: fc.constantFrom(...words), maxLength: 12 });

describe('sites', () => {
  test('scheme and registrable domain make a site', () => {
    expect(ORIGINS.filter((other) => isSameSite('https://a.example', other))).toEqual(ORIGINS.slice(0, 3));
    expect([
      isSameSite(ORIGINS[5], ORIGINS[6]),
      isSameSite('null', 'null'),
      isSameSite('https://a.example.', 'https://b.example.'),
    ]).toEqual([false, false, false]);
    expect(isSameSite('http://127.0.0.1', 'http://127.1.0.1')).toBe(false);
  });

  test('same-site cookies are for a document that is same-site with the provider', () =>
    check(
      fc.property(origin, origin, (idp, rp) => (standingTo(idp, rp).cookies === 'same-site') === isSameSite(rp, idp)),
    ));

  test('cookies reach a host from its registrable domain down', () => {
    expect(cookieHosts('a.b.example.co.uk')).toEqual(['example.co.uk', 'b.example.co.uk', 'a.b.example.co.uk']);
    expect(cookieHosts('127.0.0.1')).toEqual(['127.0.0.1']);
  });
});

describe('CSP', () => {
  const allows = (policy, url) => !blockingDirective(connectDirectives(policy), new URL(url), 'https://rp.example');

  test.for([
    ['*', 'https://idp.example/c', true],
    ['', 'https://idp.example/c', false],
    ["'none'", 'https://idp.example/c', false],
    ["'SELF'", 'https://rp.example/c', true],
    ["'self'", 'https://rp.example:8443/c', false],
    ['http:', 'https://idp.example/c', true],
    ['https:', 'http://localhost/c', false],
    ['IDP.example', 'https://idp.example/c', true],
    ['localhost', 'http://localhost/c', false],
    ['*.idp.example', 'https://a.b.idp.example/c', true],
    ['*.idp.example', 'https://idp.example/c', false],
    ['*.idp.example', 'https://evilidp.example/c', false],
    ['idp.example', 'https://idp.example:8443/c', false],
    ['idp.example:*', 'https://idp.example:8443/c', true],
    ['https://idp.example:443', 'https://idp.example/c', true],
    ['idp.example/a/', 'https://idp.example/a/b?q', true],
    ['idp.example/a/', 'https://idp.example/a', false],
    ['idp.example/a', 'https://idp.example/a/b', false],
    ['idp.example/%61', 'https://idp.example/a', true],
  ])('connect-src %s for %s is %s', ([source, url, expected]) =>
    expect(allows(`connect-src ${source}`, url)).toBe(expected),
  );

  test('the first directive of a name counts', () =>
    expect(allows("CONNECT-SRC 'none'; connect-src *", 'https://idp.example/')).toBe(false));

  test('the URL is taken apart once, however many sources there are', () => {
    function countReads(sources) {
      let reads = 0;
      const url = new Proxy(new URL('https://idp.example/c'), { get: (target, name) => ++reads && target[name] });
      blockingDirective([`connect-src${' idp.example/a'.repeat(sources)}`], url, 'https://rp.example');
      return reads;
    }
    expect(countReads(100)).toBe(countReads(1));
  });

  const policy = wordsOf(
    'connect-src ',
    'default-src ',
    '* ',
    "'self' ",
    'a.example',
    '*.',
    'https:',
    '//',
    ':443',
    '/',
    ' ',
    ';',
    '%',
    '\t',
  );
  test('two policies allow what both allow, whatever their text', () =>
    check(
      fc.property(
        policy,
        policy,
        origin,
        (a, b, url) => allows(`${a},${b}`, url) === (allows(a, url) && allows(b, url)),
      ),
      1000,
    ));

  test('an origin as a source matches that origin, and no other host or port', () =>
    check(
      fc.property(
        origin,
        origin,
        (source, url) =>
          allows(`connect-src ${source}`, url) === (url === source || url === source.replace('http:', 'https:')),
      ),
    ));
});

describe('permissions policy', () => {
  const allow = wordsOf(
    `${FEATURE} `,
    '* ',
    "'self' ",
    "'src' ",
    "'none' ",
    'https://b.example ',
    'camera ',
    ';',
    'https://',
  );
  const header = wordsOf(`${FEATURE}=`, '(', ')', 'self', '*', ' ', '"https://b.example"', 'constructor', ',');
  const frame = fc.record({
    origin: fc.oneof(origin, fc.constant('null')),
    declared: header.map((text) => declaredAllowlist(text)),
    container: fc.record({ allow, srcOrigin: origin }),
  });
  const chain = fc.array(frame, { minLength: 1, maxLength: 4 });

  test('no frame is allowed below one that is not', () =>
    check(
      fc.property(
        chain,
        frame,
        (frames, child) => !permissionsPolicyDenial(frames) || Boolean(permissionsPolicyDenial([...frames, child])),
      ),
      1000,
    ));

  test('a cross-origin frame whose allow does not name the feature, or whose element is unknown, is denied', () =>
    check(
      fc.property(chain, frame, (frames, child) => {
        const container =
          child.origin === frames.at(-1).origin ? undefined : { allow: 'camera *', srcOrigin: child.origin };
        return permissionsPolicyDenial([...frames, { ...child, container }]) !== undefined;
      }),
    ));

  test('headers are read as allowlists of strings', () => {
    expect(declaredAllowlist(`${FEATURE}=(self "https://*.b.example" constructor 1)`)).toEqual([
      "'self'",
      'https://*.b.example',
    ]);
    expect(declaredAllowlist('camera=()')).toBeUndefined();
    expect(declaredAllowlist('', `camera *; ${FEATURE} 'none'`)).toEqual(["'none'"]);
  });
});
