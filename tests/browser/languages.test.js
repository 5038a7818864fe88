import { describe, expect, test } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { withOwnBrowser } from '../harness/browsers.js';
import { inLanguage } from '../harness/language.js';
import { BROWSERS } from '../harness/launch.js';
import { nextFrames, openForNotice, waitForNotice } from '../harness/notice.js';
import { centreOf, click, textOf } from '../harness/pages.js';
import { FULL_ONLY } from '../harness/suite.js';

const LANGUAGES = [
  {
    tag: 'de',
    dir: 'ltr',
    card: /^button: Mit idp-.* anmelden/,
    list: 'Ihren Namen, Ihre E-Mail-Adresse und Ihr Profilbild',
    date: /\d\d\.\d\d\.20\d\d, \d\d:\d\d/,
    word: /Erweiterung|Konten/,
  },
  { tag: 'ar', dir: 'rtl', card: /^button: \P{L}*\p{sc=Arab}/u, list: ' و', date: /\d+ [صم]|[٠-٩] [صم]/, word: /حساب/ },
  // There is no Hebrew translation, so the words are English, and are not mirrored.
  { tag: 'he', lang: 'en', dir: 'ltr', card: /^button: Sign in with/, list: ', and ', date: /20\d\d/, word: /account/ },
];

const languageOf = (page) =>
  page.evaluate(() => [document.documentElement.lang, document.documentElement.dir || 'ltr']);

describe.each(BROWSERS)('%s', (name) => {
  for (const { tag, lang = tag, dir, card, list, date, word } of LANGUAGES) {
    test(`in ${tag}, every view but the options page is in ${lang}, ${dir}`, FULL_ONLY, () =>
      withOwnBrowser(name, async (start) => {
        const s = await start(inLanguage(name, tag));
        const t = await s.newTab();
        await openForNotice(t);
        const call = await t.get();
        expect((await waitForNotice(t.page))[0]).toMatch(card);
        const x = dir === 'rtl' ? 200 : (await t.page.evaluate('innerWidth')) - 200;
        await t.page.mouse.move(x, 42, { steps: 2 });
        await nextFrames(t.page);
        await t.page.mouse.click(x, 42);

        const dialog = await s.dialogPage();
        expect(await languageOf(dialog)).toEqual([lang, dir]);
        expect(await textOf(dialog, '.disclosure')).toContain(list);
        const [[avatarX], [closeX]] = [await centreOf(dialog, '.avatar'), await centreOf(dialog, '.close')];
        expect(avatarX > closeX).toBe(dir === 'rtl');
        await expectAccessible(dialog);
        await click(dialog, '[data-action="continue"]');
        expect(await call.result()).toMatchObject({ token: 'token of alice' });

        const popup = await s.openPopupAsWindow(t);
        await expect.poll(() => textOf(popup, 'li small')).toMatch(date);
        for (const page of [popup, await s.openExtensionPage('/welcome.html')]) {
          expect(await languageOf(page)).toEqual([lang, dir]);
          expect(await textOf(page)).toMatch(word);
        }
        expect(await languageOf(await s.openExtensionPage('/options.html'))).toEqual(['en', 'ltr']);
      }),
    );
  }
});
