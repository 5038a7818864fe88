import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser } from '../harness/browsers.js';
import { centreOf, click, exists, textOf, waitFor } from '../harness/pages.js';
import { ALICE, approved, BOB, html, manySites, script } from '../harness/world.js';

const CONTINUE = '[data-action="continue"]';

async function expectNoSignIn(world) {
  await sleep(300);
  expect(world.received('/assertion')).toEqual([]);
}

inEachBrowser((it) => {
  it.firefox(
    'one new account: the disclosure, its links, the brand colours, and a window that fits',
    async (t, world, s) => {
      world.config({
        branding: {
          name: 'Another Bank',
          background_color: 'rgb(11 107 93)',
          color: 'white',
          icons: [{ url: `${t.idp}/icon.png`, size: 64 }],
        },
      });
      await t.open();
      const call = await t.get();
      const dialog = await s.dialogPage();
      const text = world.normalize(await textOf(dialog));
      expect(text).toContain('idp.test will share your name, email address, and profile picture with rp.test');
      expect(text).not.toContain('Another Bank');
      expect(await textOf(dialog, '.avatar')).toBe('AE');
      await waitFor(dialog, 'img.brand[src^="data:"]');
      expect(
        await dialog.evaluate((css) => getComputedStyle(document.querySelector(css)).backgroundColor, CONTINUE),
      ).toBe('rgb(11, 107, 93)');
      await expect
        .poll(() => dialog.evaluate('Math.abs(innerHeight - document.querySelector("main").offsetHeight)'))
        .toBeLessThanOrEqual(2);
      await expectAccessible(dialog);
      await click(dialog, `a[href="${t.rp}/privacy"]`);
      await (await s.findPage(`${t.rp}/privacy`)).close();
      await s.dialogPage();
      await click(dialog, CONTINUE);
      expect(await call.result()).toMatchObject({ token: 'token of alice' });
      await s.expectNothingLeft();
    },
  );

  it.firefox(
    'the accounts are shown while the client metadata is on its way, but nobody can agree without its links',
    async (t, world, s) => {
      const held = Promise.withResolvers();
      world.serve('/metadata', (request) => held.promise.then(() => world.standard(request)));
      await t.open();
      const call = await t.get();
      const dialog = await s.findPage('/dialog.html');
      await waitFor(dialog, '[data-dialog="AccountChooser"][aria-busy="true"] [data-account-id="alice"]');
      await expectAccessible(dialog);
      await sleep(700);
      expect(await exists(dialog, `${CONTINUE}[aria-disabled="true"]`)).toBe(true);
      await click(dialog, CONTINUE);
      await expectNoSignIn(world);
      await expect(t.fedcm.getDialogType()).rejects.toMatchObject({ code: 'no such alert' });
      held.resolve();
      await s.dialogPage();
      expect(await exists(dialog, `main:not([aria-busy]) a[href="${t.rp}/privacy"]`)).toBe(true);
      await t.select();
      expect(await call.result()).toMatchObject({ token: 'token of alice' });
    },
  );

  it.chromium('every view has its hooks, and axe finds nothing serious in it', async (t, world, s) => {
    const [accounts, assertion] = [Promise.withResolvers(), Promise.withResolvers()];
    world.config({ supports_use_other_account: true });
    world.serve('/accounts', () => accounts.promise);
    world.serve('/assertion', () => assertion.promise);
    async function view(type, ...actions) {
      const dialog = await s.dialogPage(type);
      for (const action of ['cancel', ...actions])
        expect(await exists(dialog, `[data-action="${action}"]`), `${type} ${action}`).toBe(true);
      await expectAccessible(dialog);
      return dialog;
    }
    await t.open();
    const call = await t.get({ mode: 'active' });
    await view('Loading');
    accounts.resolve({ json: { accounts: [ALICE, BOB] } });
    await click(await view('AccountChooser', 'use-other-account'), '[data-account-id="bob"]');
    await click(await view('SignUpPermission', 'back', 'continue'), '[data-action="back"]');
    await click(await s.dialogPage(), '[data-account-id="alice"]');
    await click(await s.dialogPage('SignUpPermission'), CONTINUE);
    await view('Verifying');
    assertion.resolve({ json: { error: { error: 'temporarily_unavailable', url: '/why' } } });
    const error = await view('Error', 'more-details', 'back');
    expect(await textOf(error)).toContain('Try again later');
    await click(error, '[data-action="cancel"]');
    await call.fails('IdentityCredentialError');
    expect(t.assertion.account_id).toBe('alice');

    await s.expectNothingLeft();
    await t.get({ loginHint: 'nobody' });
    await view('ConfirmIdpLogin', 'continue');
  });

  it.slow(
    'the notice of an auto re-authentication does not hold the token, and goes by itself',
    async (t, world, s) => {
      await t.open();
      await t.signIn();
      await s.expectNothingLeft();
      const held = Promise.withResolvers();
      world.serve('/assertion', () => held.promise);
      const call = await t.get({ mediation: 'optional' });
      const notice = await s.dialogPage('AutoReauthn');
      await expectAccessible(notice);
      expect(await exists(notice, '[data-dialog="AutoReauthn"] [data-account-id="alice"]')).toBe(true);
      // The window is gone 3 s after the token, so the times are noted where they happen.
      const closedAt = await s.watchForClosedWindow();
      await t.page.evaluate('void calls.at(-1).then(() => (window.tokenAt = Date.now()))');
      held.resolve({ json: { token: 't' } });
      expect(await call.result()).toMatchObject({ isAutoSelected: true });
      expect(await closedAt()).toBeGreaterThan(await t.page.evaluate('tokenAt'));
      await s.expectNothingLeft();
    },
  );

  it.firefox('works by keyboard alone, and Escape or closing the window dismisses', async (t, world, s) => {
    world.accounts([approved(ALICE), approved(BOB)]);
    await t.open();
    const call = await t.get({ mode: 'active' });
    const dialog = await s.dialogPage();
    await dialog.keyboard.press('Enter');
    await expectNoSignIn(world);
    for (const key of ['Tab', 'ArrowDown', 'Enter']) await dialog.keyboard.press(key).catch(() => {});
    expect(await call.result()).toMatchObject({ token: 'token of bob' });
    for (const dismiss of [(page) => page.keyboard.press('Escape'), (page) => page.close()]) {
      await s.expectNothingLeft();
      const next = await t.get({ mode: 'active' });
      await dismiss(await s.dialogPage()).catch(() => {});
      await next.fails('NetworkError', 'dismissed');
    }
  });

  it('a synthetic click and the second half of a double click sign nobody in', async (t, world, s) => {
    await t.open();
    const call = await t.get();
    const dialog = await s.dialogPage();
    await dialog.evaluate((css) => document.querySelector(css).click(), CONTINUE);
    await expectNoSignIn(world);
    // The first half is swallowed, as if it had landed on the window that was there before.
    await dialog.evaluate(() =>
      addEventListener('click', (event) => event.stopPropagation(), { capture: true, once: true }),
    );
    await dialog.mouse.click(...(await centreOf(dialog, CONTINUE)), { count: 2 });
    await expectNoSignIn(world);
    await sleep(600);
    await click(dialog, CONTINUE);
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
  });

  it.chromium('a press that began before the view took input, or a held key, signs nobody in', async (t, world, s) => {
    world.accounts([ALICE, BOB]);
    await t.open();
    const call = await t.get({ mode: 'active' });
    const dialog = await s.dialogPage();
    await dialog.keyboard.press('Tab');
    await dialog.keyboard.down('Enter');
    await s.dialogPage('SignUpPermission');
    await dialog.evaluate((css) => document.querySelector(css).focus(), CONTINUE);
    for (let repeats = 0; repeats < 3; repeats++) await dialog.keyboard.down('Enter');
    await dialog.keyboard.up('Enter');
    await expectNoSignIn(world);

    // Coming back into sight starts the wait anew; here it lasts until the test has pressed.
    const centre = await centreOf(dialog, CONTINUE);
    const setHidden = (value) =>
      dialog.evaluate(
        (hidden) =>
          Object.defineProperty(document, 'hidden', { value: hidden, configurable: true }).dispatchEvent(
            new Event('visibilitychange'),
          ),
        value,
      );
    await setHidden(true);
    await waitFor(dialog, `${CONTINUE}[aria-disabled="true"]`);
    await dialog.mouse.move(...centre);
    await dialog.mouse.down();
    await setHidden(false);
    await s.dialogPage('SignUpPermission');
    await dialog.mouse.up();
    await expectNoSignIn(world);
    await sleep(600);
    await click(dialog, CONTINUE);
    expect(await call.result()).toMatchObject({ token: 'token of alice' });
  });

  it.chromium("a provider's text stays text, and cannot hide the site names", async (t, world, s) => {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="fetch('${t.idp}/ran')"><image href="${t.idp}/loaded.png"/><style>@import '${t.idp}/imported';</style></svg>`;
    world.serve('/face.svg', { type: 'image/svg+xml', body: svg });
    const name = `<img src="${t.idp}/markup.png">\u202e${'W'.repeat(5000)}`;
    world.accounts([
      {
        id: 'x',
        name,
        given_name: name,
        email: `a${'\u0301'.repeat(300)}\n\nSign in to bank.example`,
        picture: `${t.idp}/face.svg`,
      },
    ]);
    world.serve('/metadata', {
      json: { privacy_policy_url: 'javascript:alert(1)', terms_of_service_url: 'data:text/html,x' },
    });
    await t.open();
    await t.get();
    const dialog = await s.dialogPage();
    await waitFor(dialog, 'img.avatar');
    await sleep(300);
    expect(await textOf(dialog, '.account-name')).toMatch(/^<img src=/);
    expect(await textOf(dialog)).not.toContain('\u202e');
    expect(await exists(dialog, 'a')).toBe(false);
    const layout = await dialog.evaluate(() => {
      const title = document.querySelector('h1');
      const { x, y, height } = title.getBoundingClientRect();
      return {
        onTop: document.elementFromPoint(x + 5, y + height / 2) === title,
        overflows: document.documentElement.scrollWidth > innerWidth,
      };
    });
    expect(layout).toEqual({ onTop: true, overflows: false });
    expect(world.requests.filter(({ url }) => /ran|loaded|imported|markup/.test(url))).toEqual([]);
  });

  it.slow('each account shows all that may be shared, whole', async (t, world, s) => {
    const address = (end) => `${'department.'.repeat(14)}@example.${end}`;
    const all = { name: 'Alice Example', username: 'alice_e', email: address('com'), tel: '+1 555 0100' };
    world.accounts([
      { id: 'a', ...all },
      { id: 'b', ...all, email: address('org') },
    ]);
    await t.open();
    await t.get();
    const dialog = await s.dialogPage();
    const linesOf = async (id) => (await textOf(dialog, `[data-account-id="${id}"] .account-text`)).split('\n');
    const isCut = () =>
      dialog.evaluate(() =>
        [...document.querySelectorAll('html, .account-text > *')].some((box) => box.scrollWidth > box.clientWidth + 1),
      );
    expect([await linesOf('a'), (await linesOf('b'))[2], await isCut()]).toEqual([
      Object.values(all),
      address('org'),
      false,
    ]);
    await click(dialog, '[data-account-id="a"]');
    await s.dialogPage('SignUpPermission');
    expect([await linesOf('a'), await isCut()]).toEqual([Object.values(all), false]);
  });

  it.slow('the arrow keys and Tab keep the focused account in sight', async (t, world, s) => {
    world.config({ supports_use_other_account: true });
    world.accounts(Array.from({ length: 24 }, (_, index) => ({ ...BOB, id: `user${index}` })));
    await t.open();
    await t.get({ mode: 'active' });
    const dialog = await s.dialogPage();
    const focusedInSight = () =>
      dialog.evaluate(() => {
        const row = document.activeElement;
        const { x, top, bottom } = row.getBoundingClientRect();
        const isInSight = [top + 2, bottom - 2].every((y) => row.contains(document.elementFromPoint(x + 30, y)));
        return isInSight && (row.dataset.accountId ?? row.dataset.action);
      });
    const ids = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => `user${from + index}`);
    for (const [key, rows] of [
      ['ArrowDown', [...ids(0, 23), 'use-other-account', 'user0']],
      ['ArrowUp', ['use-other-account', ...ids(8, 23).reverse()]],
      ['Tab', ids(9, 20)],
    ]) {
      for (const row of rows) {
        await dialog.keyboard.press(key);
        await sleep(60);
        await expect.poll(focusedInSight, { timeout: 2000, message: key }).toBe(row);
      }
    }
    await expectAccessible(dialog);
  });

  it.logic('a look-alike host is shown as punycode', async (t, world) => {
    world.claim('xn--80ak6aa92e.test');
    await t.open();
    await t.get({ configURL: 'https://аррӏе.test/config.json' });
    expect((await t.dialog()).title).toMatch(/with xn--80ak6aa92e\.test$/);
  });

  it.slow('1,000 accounts with pictures, beside 10,000 stored connections', async (t, world, s) => {
    const backup = JSON.parse(await s.command('exportState'));
    backup.profiles = [{ profile: 'default', logins: [], sites: manySites(10_000, t.idp) }];
    await s.command('importState', { text: JSON.stringify(backup) });
    world.accounts(
      Array.from({ length: 1000 }, (_, index) =>
        approved({ id: `user${index}`, name: `User ${index}`, picture: `${t.idp}/${index % 50}.png` }),
      ),
    );
    await t.open();
    await t.signIn({ index: 999 });
    expect(world.received('/7.png').length).toBeLessThanOrEqual(1);
    const state = await s.openExtensionPage('/options.html#state');
    await expect.poll(() => textOf(state, '[aria-label="Connected accounts"] h2')).toBe('Connected accounts (10001)');
    expect(await state.evaluate('document.querySelectorAll("tr").length')).toBeLessThan(300);
  });

  it.chromium("the provider's pages open in a normal window, which the user may close", async (t, world, s) => {
    world.serve('/login', html());
    world.serve('/assertion', { json: { continue_on: '/continue' } });
    await t.open({ status: 'logged-out' });
    const login = await t.get({ mode: 'active' });
    const page = await s.findPage('/login');
    const type = await s.inExtension(
      async (api) =>
        (await api.windows.getAll({ populate: true })).find(({ tabs }) => tabs[0].url?.endsWith('/login')).type,
    );
    expect(type).toBe('normal');
    await (await t.call('IdentityProvider.resolve("not a continuation")', page)).fails('NotAllowedError');
    await page.close();
    await login.fails('NetworkError', 'login-not-completed');

    await t.open();
    const continued = await t.get();
    await t.select();
    await (await s.findPage('/continue')).close();
    await continued.fails('NetworkError', 'continuation-closed');

    world.serve('/continue', script('IdentityProvider.resolve("just in time"); close();'));
    const hurried = await t.get();
    await t.select();
    expect(await hurried.result()).toMatchObject({ token: 'just in time' });
  });
});
