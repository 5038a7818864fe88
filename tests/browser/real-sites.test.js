// What sites written for Chrome rely on, where Chromium's own FedCM gives nothing to compare with.
import { expect, test } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inFirefoxChrome } from '../harness/background.js';
import { inEachBrowser, withOwnBrowser } from '../harness/browsers.js';
import { exists, press, textOf, waitFor } from '../harness/pages.js';
import { FULL_ONLY } from '../harness/suite.js';
import { ALICE, script } from '../harness/world.js';

const CHROME =
  /^Mozilla\/5\.0 \(.+\) AppleWebKit\/537\.36 \(KHTML, like Gecko\) Chrome\/\d{3}\.0\.0\.0 Safari\/537\.36$/;

async function tellsSiteThatThisIsChrome(t, world, s) {
  const firstLine = async (origin) => {
    world.serve(origin, { type: 'text/html', body: '<script>var seen = navigator.userAgent</script>' });
    await t.page.goto(origin);
    return t.page.evaluate('seen');
  };
  const own = await firstLine(t.rp);
  expect(own).not.toMatch(CHROME);
  const popup = await s.openExtensionPage('/popup.html', { beside: t });
  await waitFor(popup, 'input[name="asChrome"]:not(:checked)');
  await press(popup, 'input[name="asChrome"]');
  await expect.poll(() => textOf(popup)).toContain('Reload the page');
  expect(await s.command('getSettings')).toMatchObject({ asChrome: [t.rp] });
  expect(await firstLine(t.rp)).toMatch(CHROME);
  expect(await firstLine(world.origin('www.rp'))).toBe(own);
  expect(new Set(world.requests.map(({ headers }) => headers['user-agent']))).toEqual(new Set([own]));
  await press(popup, 'input[name="asChrome"]');
  await expect.poll(() => firstLine(t.rp)).toBe(own);
  await popup.bringToFront();
  await expectAccessible(popup);
}

function loginPage(world, code, headers) {
  world.accounts([]);
  world.serve('/login', () => {
    world.accounts([ALICE]);
    return script(code, headers);
  });
}

inEachBrowser((it, name) => {
  if (name === 'firefox') it('the popup tells one site that this is Chrome', tellsSiteThatThisIsChrome);
  else {
    it('a browser that says that it is Chrome is not offered the switch', async (t, _, s) => {
      await t.open();
      const popup = await s.openExtensionPage('/popup.html', { beside: t });
      await waitFor(popup, 'input[name="enabled"]');
      expect(await exists(popup, 'input[name="asChrome"]')).toBe(false);
    });
  }

  it("setStatus() reaches the browser's own login status too", async (t, world, s) => {
    await t.page.goto(t.idp);
    if (name === 'firefox') {
      const stored = `Services.perms.all.filter((p) => p.principal.origin.startsWith('${t.idp}')).map((p) => p.type).join()`;
      await t.page.evaluate("navigator.login.setStatus('logged-in')");
      return expect.poll(() => inFirefoxChrome(s.browser, stored)).toContain('logged-in');
    }
    await t.page.evaluate("navigator.login.setStatus('logged-out')");
    await t.fedcm.setSettings({ mediate: 'fallback' });
    await t.page.goto(t.rp);
    await (await t.page.createCDPSession()).send('FedCm.enable', { disableRejectionDelay: true });
    await (await t.get()).fails('NetworkError');
    expect(world.fedcmRequests).toEqual([]);
  });

  for (const [signal, code, headers] of [
    ['setStatus()', 'navigator.login.setStatus("logged-in"); close()'],
    ['Set-Login', 'close()', { 'Set-Login': 'logged-in' }],
  ]) {
    const declare = signal === 'Set-Login' ? it.chromium : it.firefox;
    declare(`a login page may call window.close() right after ${signal}`, async (t, world) => {
      loginPage(world, code, headers);
      await t.open({ status: 'logged-out' });
      await t.signIn({ mode: 'active' });
    });
  }

  it.logic('strict mode refuses what only the draft refuses', async (t, world) => {
    await t.fedcm.setSettings({ strict: true });
    loginPage(world, 'close()', { 'Set-Login': 'logged-in' });
    await t.open({ status: 'logged-out' });
    const combined = JSON.stringify({ ...t.options(), password: true });
    await (await t.call(`navigator.credentials.get(${combined})`)).fails('NotSupportedError', 'unsupported-options');
    await (await t.get({ mode: 'active' })).fails('NetworkError', 'login-not-completed');
  });

  it.logic('a call with "Identity" is the browser\'s, and the log says why', async (t) => {
    await t.open();
    const call = await t.call(`navigator.credentials.get({ Identity: ${JSON.stringify(t.options().identity)} })`);
    await call.fails('NotSupportedError');
    await t.expectWarning('member-misspelled', '"Identity" should be "identity"');
  });
});

test('chromium: the popup tells one site that Edge is Chrome', FULL_ONLY, () =>
  withOwnBrowser('chromium', async (start) => {
    const chrome =
      'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36';
    const s = await start({ args: [`--user-agent=${chrome} Edg/156.0.0.0`] });
    const t = await s.newTab();
    await tellsSiteThatThisIsChrome(t, t.world, s);
  }),
);
