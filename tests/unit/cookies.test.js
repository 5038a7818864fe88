import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { selectCookies } from '../../lib/shared/policy/cookies.ts';
import { acceptSetCookie as accept } from '../../lib/shared/policy/set-cookie.ts';
import { check } from '../harness/property.js';

describe.each(['chromium', 'firefox'])('cookies in %s', (engine) => {
  const acceptSetCookie = (line, url, context, now) => accept(line, { url, context, now, engine });
  const url = new URL('https://login.idp.example/fedcm/accounts');
  const sameSite = fc.constantFrom('no_restriction', 'lax', 'strict', 'unspecified');

  test('a cross-site request gets the SameSite=None cookies and no other', () =>
    check(
      fc.property(fc.array(sameSite), (kinds) => {
        const { header, withheld } = selectCookies(
          kinds.map((kind) => ({ name: kind, value: 'v', path: '/', sameSite: kind })),
          url,
          'cross-site',
          0,
        );
        expect(header.split('; ').filter(Boolean)).toEqual(
          kinds.filter((kind) => kind === 'no_restriction').map((kind) => `${kind}=v`),
        );
        expect(withheld.map(({ name }) => name)).toEqual(kinds.filter((kind) => kind !== 'no_restriction'));
      }),
    ));

  test('a cross-site response sets only Secure SameSite=None cookies of its own site', () => {
    const attributes = fc.shuffledSubarray([
      'Secure',
      'SameSite=None',
      'samesite=LAX',
      'Domain=example',
      'Domain=.idp.example',
      'Domain=rp.example',
      'Max-Age=x',
      'Expires=never',
      'Path=relative',
      'Partitioned',
      '=',
    ]);
    check(
      fc.property(attributes, (list) => {
        const cookie = acceptSetCookie(['a=b', ...list].join('; '), url, 'cross-site', 0);
        if ('reason' in cookie) return;
        expect(cookie).toMatchObject({
          secure: true,
          sameSite: 'no_restriction',
          path: '/fedcm',
          expirationDate: undefined,
        });
        expect([undefined, 'idp.example']).toContain(cookie.domain);
      }),
      1000,
    );
  });

  test('no part of an odd cookie is printed', () => {
    const printers = [vi.spyOn(console, 'warn'), vi.spyOn(console, 'error')];
    onTestFinished(() => vi.restoreAllMocks());
    acceptSetCookie('a=b; value=secret; Expires=never; Max-Age=x', url, 'same-site', 0);
    expect(printers.flatMap(({ mock }) => mock.calls)).toEqual([]);
  });

  test('Max-Age outranks Expires, and the value is not decoded', () => {
    const cookie = acceptSetCookie(
      'a=%20b=; Expires=Thu, 01 Jan 1970 00:00:00 GMT; Max-Age=60',
      url,
      'same-site',
      5000,
    );
    expect(cookie).toMatchObject({ value: '%20b=', expirationDate: 65 });
    expect(acceptSetCookie('a=; Expires=Thu, 01 Jan 1970 00:00:00 GMT', url, 'same-site', 5000).expirationDate).toBe(1);
  });

  test.for([
    '__Host-a=secret; Secure; Path=/; Domain=idp.example',
    '__HOST-a=secret; Secure; Path=/; Domain=login.idp.example',
    '__Host-a=secret; Secure',
    '__Secure-a=secret',
    '__Http-a=secret; Secure',
    '__Host-Http-a=secret; Secure; Path=/',
    '=__Host-a=secret; Secure; Path=/',
    'secret; SameSite=None',
  ])('%s is refused, and its value is not quoted', (line) => {
    const refusal = acceptSetCookie(line, url, 'same-site', 0);
    expect(refusal).toHaveProperty('reason');
    expect(JSON.stringify(refusal)).not.toContain('secret');
  });
});
