// The browser's list of closed tabs and windows, which our windows must leave as it was.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inFirefoxChrome } from '../harness/background.js';
import { withOwnBrowser } from '../harness/browsers.js';
import { BROWSERS } from '../harness/launch.js';
import { click } from '../harness/pages.js';
import { FULL_ONLY } from '../harness/suite.js';
import { ALICE, approved, html } from '../harness/world.js';
import { scratchFolder } from '../kit/shell.js';

const scratch = scratchFolder();
const prefs = { 'browser.sessionstore.max_tabs_undo': 25, 'browser.sessionstore.max_windows_undo': 5 };

const LIST_IN_FIREFOX = `JSON.stringify([
  ...SessionStore.getClosedWindowData().flatMap(({ tabs }) => tabs),
  ...SessionStore.getClosedTabData({ closedTabsFromAllWindows: true, closedTabsFromClosedWindows: false })
    .map(({ state }) => state),
].map(({ entries }) => entries.at(-1).url))`;

/** Resolves to a function that lists the URLs in "Recently closed". */
async function readerOf(s) {
  if (s.name === 'firefox') return async () => JSON.parse(await inFirefoxChrome(s.browser, LIST_IN_FIREFOX));
  const folder = mkdtempSync(join(scratch, 'reader-'));
  const manifest = { manifest_version: 3, name: 'Reader', version: '1', permissions: ['sessions', 'tabs'] };
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
  writeFileSync(join(folder, 'page.html'), '');
  const page = await s.browser.newPage();
  await page.goto(`chrome-extension://${await s.browser.installExtension(folder)}/page.html`);
  return async () =>
    (await page.evaluate('chrome.sessions.getRecentlyClosed()')).flatMap(({ tab, window }) =>
      (window?.tabs ?? [tab]).map(({ url }) => url),
    );
}

const closeWindowOf = (s, url) =>
  s.inExtension(async ({ tabs, windows }, wanted) => {
    await windows.remove((await tabs.query({})).find((tab) => tab.url === wanted).windowId);
  }, url);

/** The user has closed a window at the provider's login page, which must stay in the list. */
function withClosedWindow(name, run) {
  return withOwnBrowser(name, async (start) => {
    const s = await start({ prefs });
    const list = await readerOf(s);
    const t = await s.newTab();
    const login = `${t.idp}/login`;
    t.world.serve(login, html());
    await s.inExtension(({ windows }, url) => windows.create({ url }).then(() => {}), login);
    await s.findPage(login);
    await closeWindowOf(s, login);
    await expect.poll(list).toContain(login);
    const before = await list();
    let markers = 0;

    /** Firefox lists a window only after its page has gone. A tab that closes later shows that this has happened. */
    async function expectNoTrace(...kept) {
      await s.expectNothingLeft();
      const marker = await s.browser.newPage();
      before.push(`${t.rp}/${++markers}`, ...kept);
      await marker.goto(`${t.rp}/${markers}`);
      await marker.close();
      await expect.poll(async () => (await list()).sort()).toEqual(before.sort());
      await t.page.bringToFront();
    }
    async function openLogin() {
      await t.open({ status: 'logged-out' });
      const call = await t.get({ mode: 'active' });
      return { call, page: await s.findPage(login) };
    }
    await run({ s, t, login, openLogin, expectNoTrace });
  });
}

describe.each(BROWSERS)('%s', (name) => {
  test('the windows that we close are not in "Recently closed"', FULL_ONLY, () =>
    withClosedWindow(name, async ({ s, t, openLogin, expectNoTrace }) => {
      t.world.accounts([approved(ALICE)]);
      const { call, page } = await openLogin();
      await page.goto(`${t.idp}/session?next=/done`);
      await page.evaluate('setTimeout(() => IdentityProvider.close())');
      await s.dialogPage();
      await t.select();
      await call.result();
      await expectNoTrace();

      await t.get({ mediation: 'optional' });
      await s.dialogPage('AutoReauthn');
      await expectNoTrace();

      await s.hideAutomation(t);
      t.world.serve('/config.json', { status: 503 });
      await (await t.get({ mode: 'active' })).fails('NetworkError');
      await click(await s.dialogPage('Error'), '[data-action="cancel"]');
      await expectNoTrace();
    }),
  );
});

describe.runIf(BROWSERS.includes('chromium'))('chromium', () => {
  test("a provider's page that the user lets stay has an address bar", FULL_ONLY, () =>
    withClosedWindow('chromium', async ({ s, login, openLogin }) => {
      const { page } = await openLogin();
      const asked = new Promise((resolve) => page.once('dialog', resolve));
      await page.evaluate('onbeforeunload = (event) => event.preventDefault(); IdentityProvider.close()');
      await (await asked).dismiss();
      // It is asked once to leave, and once to close.
      await (await new Promise((resolve) => page.once('dialog', resolve))).dismiss();
      const findType = async ({ tabs, windows }, url) =>
        (await windows.get((await tabs.query({ url }))[0].windowId)).type;
      expect(await s.inExtension(findType, login)).toBe('normal');
    }),
  );
});

describe.runIf(BROWSERS.includes('firefox'))('firefox', () => {
  test('nor are those that the user or the provider closes, unless the user has a tab there', FULL_ONLY, () =>
    withClosedWindow('firefox', async ({ s, t, login, openLogin, expectNoTrace }) => {
      await t.open();
      await t.get({ mode: 'active' });
      await s.dialogPage();
      await closeWindowOf(s, `${s.origin}/dialog.html`);
      await expectNoTrace();

      const { page } = await openLogin();
      await page.evaluate('setTimeout(() => { location.replace("/done#end"); })');
      await (await s.findPage('/done')).evaluate('setTimeout(() => close())');
      await expectNoTrace();

      await openLogin();
      await closeWindowOf(s, login);
      await expectNoTrace();

      const own = `${t.rp}/own`;
      await openLogin();
      await s.inExtension(
        async ({ tabs }, url, beside) => {
          await tabs.create({ url, windowId: (await tabs.query({ url: beside }))[0].windowId });
        },
        own,
        login,
      );
      await s.findPage(own);
      await closeWindowOf(s, own);
      await expectNoTrace(login, own);

      // As when a session is restored.
      await s.inExtension(({ windows }) => windows.create({ url: '/dialog.html', type: 'popup' }).then(() => {}));
      await expectNoTrace();
    }),
  );
});
