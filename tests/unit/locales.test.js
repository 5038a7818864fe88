import { readdirSync, readFileSync } from 'node:fs';
import { extensionPath } from 'fedcm-mediator/automation';
import { describe, expect, test } from 'vitest';
import { wordCard } from '../../lib/platform/screen/cards.ts';

const FOLDER = `${extensionPath('chromium')}/_locales`;
const LOCALES = ['ar', 'cs', 'de', 'en', 'es', 'fr', 'it', 'ja', 'ko', 'pt_BR', 'zh_CN'];

function messagesOf(locale) {
  const entries = Object.entries(JSON.parse(readFileSync(`${FOLDER}/${locale}/messages.json`, 'utf8')));
  return Object.fromEntries(entries.map(([key, { message }]) => [key, message]));
}

const english = messagesOf('en');
const placeholdersIn = (message) => [...new Set(message.match(/\$\d*/g))].sort();
const placeholdersOf = (messages) => Object.entries(messages).map(([key, message]) => [key, placeholdersIn(message)]);

function cardTitle(locale, providerCount) {
  const messages = messagesOf(locale);
  const t = (key, values) => messages[key.replace('.', '_')].replace(/\$(\d)/g, (_, number) => values[number - 1]);
  const providers = Array.from({ length: providerCount }, (_, index) => ({ site: `${'i'.repeat(index + 1)}.example` }));
  return wordCard(t, { kind: 'prompt', view: { context: 'signin', rpSite: 'rp.example', providers } }).title;
}

test('the build has every language', () => expect(readdirSync(FOLDER).sort()).toEqual(LOCALES));

describe.each(LOCALES)('%s', (locale) => {
  const messages = messagesOf(locale);

  test('has the keys of English, each with the same placeholders', () => {
    expect(Object.fromEntries(placeholdersOf(messages))).toEqual(Object.fromEntries(placeholdersOf(english)));
    for (const [key, message] of Object.entries(messages)) expect(message.trim(), key).not.toBe('');
  });

  test('names its language and direction, and fits the stores', () => {
    expect([messages.language_tag, messages.language_direction]).toEqual([
      locale.replace('_', '-'),
      locale === 'ar' ? 'rtl' : 'ltr',
    ]);
    expect(messages.description.length).toBeLessThanOrEqual(132);
  });

  test('keeps a site that starts with a digit from being turned around', () => {
    const loose = Object.keys(messages).filter((key) => /(?<!\u2068)\$\d|\$\d(?!\u2069)/.test(messages[key]));
    if (messages.language_direction === 'rtl') expect(loose).toEqual([]);
    else expect(Object.values(messages).join('')).not.toMatch(/\p{Bidi_Control}/u);
  });

  test('words a card for any number of providers in one form, which names the first', () => {
    for (let count = 1; count <= 21; count++) {
      expect(cardTitle(locale, count)).toContain('i.example');
      expect(cardTitle(locale, count)).not.toMatch(/\||(two|few|many): |undefined/);
    }
  });
});

test.each([
  ['en', [[2, 5, 11]]],
  [
    'cs',
    [
      [2, 4],
      [5, 11],
    ],
  ],
  ['ar', [[2], [3, 10], [11, 20]]],
])('in %s, these numbers of further providers share a plural form: %j', (locale, groups) => {
  const formFor = (others) => cardTitle(locale, others + 1).replace(/\p{N}+/u, '');
  const forms = groups.map((group) => [...new Set(group.map(formFor))]);
  expect(forms.map(({ length }) => length)).toEqual(groups.map(() => 1));
  expect(new Set(forms.flat()).size).toBe(groups.length);
});
