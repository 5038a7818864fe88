// Generates `Set-Cookie` lines, as one character for each byte. `HOST` is the provider's host, and `SITE` its site.
import fc from 'fast-check';
import { mostly, pick } from './generators.js';

const utf8 = (text) => Buffer.from(text).toString('latin1');

const name = mostly(
  1,
  pick('a', 'b', 'A'),
  pick(
    ...['__Host-a', '__host-a', '__Secure-a', '__SECURE-a', '__Http-a', '__Host-Http-a', '__Host', ' __Host-a'],
    ...['', 'a b', '"a"', 'a,b', '$a', 'a\tb', '%61', utf8('é'), utf8('\u00a0__Host-a'), 'fedcm-mediator-marker'],
  ),
);
const value = mostly(
  1,
  pick('1', '2'),
  pick(
    ...['', ' ', ' x ', '"q"', '"a', '"a;b"', 'a=b', '=', 'a, b=c', '%20', 'a\tb', '\\', '__Host-a=1', '__Secure-a'],
    ...[utf8('Łukasz'), utf8('Zoë'), utf8('🍪'), utf8('x\u00a0'), utf8('\u0085'), 'a\x01b', 'a\x7fb'],
    ...['x'.repeat(4095), 'x'.repeat(4096), utf8('é'.repeat(2048))],
  ),
);
const pair = mostly(
  8,
  fc.tuple(name, pick('=', '=', '=', ' = '), value).map((parts) => parts.join('')),
  fc.oneof(name, value),
);

const withValues = (names, values) =>
  fc.tuple(pick(...names), pick('=', '=', '=', ' = '), pick(...values)).map((parts) => parts.join(''));

const attribute = fc.oneof(
  withValues(
    ['Path', 'path'],
    [
      '/',
      '/',
      '/a',
      '/a/',
      '/a/b',
      '/a/b/',
      '/A',
      'a',
      '',
      '"/"',
      '/a?b',
      '/a b',
      '/a/../a',
      '/%61',
      utf8('/é'),
      `/${'p'.repeat(1024)}`,
    ],
  ),
  withValues(
    ['Domain', 'DOMAIN'],
    [
      'HOST',
      'SITE',
      '.SITE',
      '..SITE',
      'SITE.',
      'x.HOST',
      'test',
      '.test',
      'other.test',
      '',
      '.',
      '"SITE"',
      'SITE:443',
      'd'.repeat(1025),
    ],
  ),
  withValues(
    ['Max-Age', 'max-age'],
    [
      '3600',
      '0',
      '-1',
      '1.5',
      '3600.5',
      '+3600',
      '3600s',
      '1e4',
      '-x',
      '-',
      '',
      '"3600"',
      '03600',
      '9'.repeat(30),
      '99999999',
    ],
  ),
  withValues(
    ['Expires', 'expires'],
    [
      ...[
        'Thu, 01 Jan 1970 00:00:00 GMT',
        'Thu, 01-Jan-70 00:00:01 GMT',
        'Fri, 31 Dec 9999 23:59:59 GMT',
        'never',
        '',
        '0',
        '-1',
      ],
      ...['SOON', '"SOON"', 'SOON+0200', 'SOON_DASHES', 'SOON_ASCTIME', 'SOON_ISO', 'SOON_NO_TIME', 'SOON_JS'],
      ...['Mon, 31 Feb 2098 00:00:00 GMT', 'Mon, 01 Jan 1600 00:00:00 GMT', 'Monday, 01-Jan-68 00:00:00 GMT'],
    ],
  ),
  withValues(['SameSite', 'samesite'], ['None', 'none', 'Lax', 'Strict', '', 'x', '"None"', 'None,']),
  pick(
    'Secure',
    'secure=no',
    'HttpOnly',
    'httponly=',
    'Partitioned',
    'Priority=High',
    '"Secure"',
    '"',
    'x="a',
    '',
    '=',
    'Path',
    'Sec ure',
    'x=\x01',
  ),
);

const line = fc
  .tuple(
    pair,
    mostly(3, pick(['SameSite=None', 'Secure']), pick([], ['Secure'])),
    fc.array(attribute, { maxLength: 3 }),
    pick('; ', '; ', ';', ' ;\t'),
  )
  .map(([first, usual, odd, separator]) => [first, ...usual, ...odd].join(separator));

/** A response has up to three lines, so that one can replace or delete another, and may have a clock that is off. */
export const sampleResponses = (seed, numRuns) =>
  fc.sample(
    fc.noBias(fc.record({ lines: fc.array(line, { minLength: 1, maxLength: 3 }), skewDays: pick(0, 0, 0, 3, -3) })),
    { seed, numRuns },
  );

export function fillIn(text, host, site) {
  const soon = new Date(Date.now() + 10 * 24 * 3600_000);
  const [weekday, day, month, year, time] = soon.toUTCString().replace(',', '').split(' ');
  const values = {
    HOST: host,
    SITE: site,
    SOON_DASHES: `${weekday}, ${day}-${month}-${year.slice(2)} ${time} GMT`,
    SOON_ASCTIME: `${weekday} ${month} ${day} ${time} ${year}`,
    SOON_ISO: soon.toISOString(),
    SOON_NO_TIME: `${day} ${month} ${year}`,
    SOON_JS: `${weekday} ${month} ${day} ${year} ${time} GMT-0500 (Eastern Standard Time)`,
    SOON: soon.toUTCString(),
  };
  return text.replace(new RegExp(Object.keys(values).join('|'), 'g'), (key) => values[key]);
}
