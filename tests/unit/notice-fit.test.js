import { describe, expect, test } from 'vitest';
import { fitText } from '../../lib/in-page/notice/fit.ts';
import { cardIn, LOCALES, LONG_NAMES } from '../harness/notice-words.js';

const ACTIONS = ['signin', 'signup', 'use', 'continue', 'error', 'signingIn', 'signedIn', 'notSignedIn'];

/** A line has room for `length` characters. */
const roomFor = (length) => (line) => line.replace(/\p{Cf}/gu, '').length / length;
const withoutNames = (text) => text.replace(/…?[\w-]*\.?e?xample/g, 'NAME');

describe.each(LOCALES)('a card in %s', (locale) => {
  test.each([10, 20, 30])('keeps every word but the names, in lines of %i characters', (length) => {
    for (const action of ACTIONS)
      for (const count of [1, 2, 3]) {
        const cardWith = (names) => cardIn(locale, { action, sites: names.slice(0, count), rpSite: names[3] });
        const [long, short] = [LONG_NAMES, ['a', 'b', 'c', 'd'].map((name) => `${name}.example`)].map(cardWith);
        for (const part of ['title', 'detail']) {
          const lines = fitText(long[part], roomFor(length), part === 'title');
          const [whole] = fitText(short[part], roomFor(Infinity), false);
          expect(withoutNames(lines.join(' '))).toBe(withoutNames(whole));
          expect(lines.length).toBeLessThanOrEqual(part === 'title' ? 2 : 1);
          if (length === 30) expect(Math.max(...lines.map(roomFor(length)))).toBeLessThanOrEqual(1);
        }
      }
  });
});

test.each([
  [['idp.example'], ['Mit idp.example anmelden']],
  [
    ['idp.example', 'second.example'],
    ['Mit idp.example oder', 'second.example anmelden'],
  ],
  [[LONG_NAMES[0]], ['Mit …ery-long-accounts.example', 'anmelden']],
])('a title takes a second line before a name loses its start: %j', (sites, lines) => {
  expect(fitText(cardIn('de', { sites, rpSite: 'shop.example' }).title, roomFor(30), true)).toEqual(lines);
});
