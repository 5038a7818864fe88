import { BlockList } from 'node:net';
import fc from 'fast-check';
import { URLPattern } from 'urlpattern-polyfill/urlpattern';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { followRedirects } from '../../lib/shared/http/follow-redirects.ts';
import { withinTimeLimit } from '../../lib/shared/http/time-limit.ts';
import { isLocalHost } from '../../lib/shared/policy/local-hosts.ts';
import { matchesAny, parseUrlPattern } from '../../lib/shared/policy/url-patterns.ts';
import { configRequest, wellKnownRequest } from '../../lib/shared/protocol/wire.ts';
import { check } from '../harness/property.js';

describe('local hosts', () => {
  const isLocal = (host) => isLocalHost(new URL(`http://${host}/`).hostname);

  test('in every spelling', () => {
    const hosts =
      `localhost LOCALHOST. a.b.localhost ｌocalhost %6cocalhost printer.local printer.local. 127.0.0.1 127.1
      127.255.255.255. 0x7f.1 0177.0.0.1 2130706433 ①②⑦。0。0。1 0 0.0.0.0 10.1.2.3 100.64.0.1 169.254.0.1 172.31.255.255
      192.168.0.1 0xc0a80001 198.19.0.1 [::] [::1] [0:0:0:0:0:0:0:1] [::127.0.0.1] [::ffff:127.0.0.1] [::ffff:a00:1]
      [fc00::1] [FD12:3456::] [fe80::1] [febf::1] [fec0::1]`.split(/\s+/);
    expect(hosts.filter((host) => !isLocal(host))).toEqual([]);
  });

  test('and no others', () => {
    const hosts = `localhost.example notlocalhost local.example 127.0.0.1.example 126.255.255.255 128.0.0.0 11.0.0.0
      100.128.0.0 172.15.255.255 172.32.0.0 192.169.0.0 [2001:db8::1] [::ffff:8.8.8.8] [fe00::] [1::]`.split(/\s+/);
    expect(hosts.filter(isLocal)).toEqual([]);
  });

  test("agree with Node's own reading of the IPv4 blocks, also inside an IPv6 address", () => {
    const blocks = new BlockList();
    const subnets =
      '0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.168.0.0/16 198.18.0.0/15';
    for (const [start, length] of subnets.split(' ').map((text) => text.split('/')))
      blocks.addSubnet(start, Number(length));
    const first = fc.oneof(fc.constantFrom(0, 10, 100, 127, 169, 172, 192, 198), fc.nat(255));
    const second = fc.oneof(fc.constantFrom(18, 168, 254), fc.nat(255));
    check(
      fc.property(fc.tuple(first, second, fc.nat(255), fc.nat(255)), (bytes) => {
        const address = bytes.join('.');
        expect([isLocal(address), isLocal(`[::ffff:${address}]`)]).toEqual(Array(2).fill(blocks.check(address)));
      }),
    );
  });
});

describe('URL patterns', () => {
  const joined = (pieces, maxLength) =>
    fc.array(fc.constantFrom(...pieces), { maxLength }).map((chosen) => chosen.join(''));

  test("match what the library's regular expressions match", () => {
    const host = joined(['a', '.b', '*', '*.', ':x', '{a.}?', '{:y.}+', '{*.}*'], 3);
    const path = joined(
      ['/a', '/b', '/', '/*', '/:x', '/:y*', '/:z?', '/:w+', '{/a}?', '{/a}+', '(.*)', '\\*', 'b'],
      3,
    );
    const pattern = fc.tuple(
      fc.constantFrom('https', 'http{s}?', '*'),
      host,
      path,
      fc.constantFrom('', '\\?a*', '\\?:q'),
    );
    const url = fc.tuple(
      joined(['a.', 'b.'], 2),
      joined(['/a', '/b', '/', '*'], 3),
      fc.constantFrom('', '?ab', '?a/b'),
    );
    const outcomes = { true: 0, false: 0 };
    check(
      fc.property(pattern, fc.array(url, { minLength: 8, maxLength: 8 }), ([scheme, ...rest], urls) => {
        const text = `${scheme}://${rest.join('')}`;
        const ours = parseUrlPattern(text);
        if (!ours) return void expect(() => new URLPattern(text)).toThrow();
        for (const [labels, pathname, query] of urls) {
          // The library misreads a path that starts with two slashes.
          const target = new URL(`https://${labels}b/${pathname.replace(/^\/+/, '')}${query}`);
          const expected = new URLPattern(text).test(target.href);
          outcomes[expected]++;
          expect(matchesAny([ours], target), `${text} on ${target}`).toBe(expected);
        }
      }),
      600,
    );
    expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(100);
  });

  // A regular expression would need years for each of these.
  test('cannot be made to backtrack', () => {
    const url = new URL(`https://idp.example/${'a'.repeat(2000)}`);
    expect(matchesAny([parseUrlPattern(`https://*/${'*a'.repeat(15)}b`)], url)).toBe(false);
    expect(matchesAny([parseUrlPattern(`https://*/${'*a'.repeat(15)}`)], url)).toBe(true);
    expect(matchesAny([parseUrlPattern('https://*/{a:x}+b')], url)).toBe(false);
    expect(parseUrlPattern('https://*/((?:a+)+b)')).toBeUndefined();
    expect(parseUrlPattern(`${'{*}'.repeat(2000)}x://*`)).toBeUndefined();
  });

  test('give up on a huge URL and list, and then deny', () => {
    const patterns = Array(5000).fill(parseUrlPattern(`https://*/*${'a'.repeat(200)}b`));
    expect(matchesAny(patterns, new URL(`https://idp.example/${'a'.repeat(2_000_000)}b`))).toBe(false);
    expect(matchesAny(patterns, new URL(`https://idp.example/${'a'.repeat(200)}b`))).toBe(true);
  });
});

describe('following redirects', () => {
  const OK = { status: 200, headers: [], body: new Uint8Array() };
  const START = 'https://idp.example/a/start';

  async function follow(locations, request = wellKnownRequest(START)) {
    const sent = [];
    const send = async ({ url }) =>
      sent.push(url) > locations.length ? OK : { fault: 'redirected', location: locations[sent.length - 1] };
    return { answer: await followRedirects(request, send), sent };
  }

  test('each hop is a request, relative to the one before', async () => {
    const sent = [START, 'http://www.idp.example/b/c', 'http://www.idp.example/b/d', 'https://idp.example/e'];
    expect(await follow([sent[1], 'd', sent[3]])).toEqual({ answer: OK, sent });
    expect((await follow(['/moved'], configRequest(START))).sent).toEqual([START]);
  });

  test.for([
    ['no URL', [undefined], 1],
    ['another scheme', ['file:///secret'], 1],
    ['an insecure end', ['http://idp.example/'], 2],
    ['a loop', Array(99).fill('start'), 21],
  ])('%s fails', async ([, locations, requests]) => {
    const { answer, sent } = await follow(locations);
    expect([answer.fault, sent.length]).toEqual(['redirected', requests]);
  });

  test('all hops share the limit of 20 s', async () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const slowHop = (signal) =>
      new Promise((resolve, reject) => {
        setTimeout(resolve, 15_000, { fault: 'redirected', location: 'again' });
        signal.addEventListener('abort', () => reject(signal.reason));
      });
    const answer = withinTimeLimit(new AbortController().signal, (signal) =>
      followRedirects(wellKnownRequest(START), () => slowHop(signal)),
    );
    await vi.advanceTimersByTimeAsync(20_000);
    expect(await answer).toMatchObject({ fault: 'timeout' });
  });
});
