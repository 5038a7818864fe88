import { expect } from 'vitest';
import { pageAt } from '../harness/pages.js';
import { ALICE, BOB, html, loadImage, PNG, redirect, script } from '../harness/world.js';
import { scenariosOf } from './scenario.js';

const { scenario } = scenariosOf(import.meta.url, {
  inNode: true,
  inFirefox: [/^login status: .*(header|quoted value|cross-site ancestor|another origin)/],
  sample: [
    /^login status: a (navigation|same-site (image|frame)|(fetch in a )?cross-site)/,
    /signals with Set-Login/,
    /^active: (logged-out|needs|replaces)/,
  ],
});

const OUT = { 'Set-Login': 'logged-out' };

/** Starts logged in, lets `act` try to log out, and checks whether that counted. */
const logsOut = (name, counts, act, options) =>
  scenario(
    `login status: ${name} ${counts ? 'counts' : 'is ignored'}`,
    async (t, world) => {
      world.serve('/out', { type: 'text/html', body: '<script>var track = () => {}</script>', headers: OUT });
      await t.open();
      // Images count from when the provider's first status is stored, which reading the log waits for.
      if (!t.native) await t.log();
      await act(t, world);
      await t.page.goto(t.rp);
      if (!counts || (t.native && options?.differs)) return t.signIn();
      await (await t.get()).fails('NetworkError', 'idp-logged-out');
      expect(world.fedcmRequests).toEqual([]);
    },
    { ...options, needsBrowser: true },
  );

const from = (origin, code) => async (t, world) => {
  await t.page.goto(world.origin(origin));
  await t.page.evaluate(code(t));
};
const fetchOut = (t) => `fetch('${t.idp}/out', { credentials: 'include' }).then(() => {})`;
const setOut = 'navigator.login.setStatus("logged-out")';

logsOut('a navigation', true, (t) => t.page.goto(`${t.idp}/out`));
logsOut('a redirect hop', true, (t, world) => {
  world.serve('/hop', redirect(t.rp, OUT));
  return t.page.goto(`${t.idp}/hop`);
});
const SUBRESOURCE = { differs: 'subresource-set-login' };
logsOut('a same-origin fetch', true, from('idp', fetchOut), SUBRESOURCE);
logsOut('a same-site fetch', true, from('www.idp', fetchOut), SUBRESOURCE);
logsOut(
  'a same-site image',
  true,
  (t, world) => {
    world.serve('/out.png', { type: 'image/png', body: PNG, headers: OUT });
    return from('www.idp', () => loadImage(`${t.idp}/out.png`))(t, world);
  },
  SUBRESOURCE,
);
logsOut('a same-site frame', true, async (t, world) => {
  await t.page.goto(world.origin('www.idp'));
  await t.embed(`${t.idp}/out`);
});
logsOut('a header with parameters', true, (t, world) => {
  world.serve('/out', html('', { 'Set-Login': 'logged-out; why=1' }));
  return t.page.goto(`${t.idp}/out`);
});
logsOut(
  'setStatus()',
  true,
  from('idp', () => setOut),
);
logsOut('setStatus() in a same-site frame', true, async (t, world) => {
  await t.page.goto(world.origin('www.idp'));
  await (await t.embed(`${t.idp}/frame`)).evaluate(setOut);
});
logsOut('a cross-site fetch', false, async (t, world) => {
  await from('rp', fetchOut)(t, world);
  await t.expectWarning('login-status-ignored', 'another site');
});
logsOut('a cross-site frame', false, (t) => t.embed(`${t.idp}/out`));
logsOut('a fetch in a cross-site frame', false, async (t) => (await t.embed(`${t.idp}/frame`)).evaluate(fetchOut(t)));
logsOut('setStatus() in a cross-site frame', false, async (t) => (await t.embed(`${t.idp}/frame`)).evaluate(setOut));
logsOut('setStatus() under a cross-site ancestor', false, async (t) => {
  await t.page.goto(t.idp);
  await (await t.embed(`${t.idp}/inner`, {}, await t.embed(`${t.rp}/middle`))).evaluate(setOut);
});
logsOut(
  'the status of another origin of the site',
  false,
  from('www.idp', () => setOut),
);
logsOut('a quoted value', false, (t, world) => {
  world.serve('/out', html('', { 'Set-Login': '"logged-out"' }));
  return t.page.goto(`${t.idp}/out`);
});
logsOut("an earlier draft's header", false, async (t, world) => {
  world.serve('/out', html('', { 'IdP-SignIn-Status': 'action=signout-all' }));
  await t.page.goto(`${t.idp}/out`);
  await t.expectWarning('earlier-name', 'Set-Login: logged-out');
});

scenario('login status: setStatus() just before the call counts, without being awaited', async (t) => {
  await t.open({ url: `${t.idp}/`, status: 'logged-out' });
  const call = await t.call(
    `(navigator.login.setStatus('logged-in'), navigator.credentials.get(${JSON.stringify(t.options())}))`,
  );
  await t.select();
  expect(await call.result()).toMatchObject({ token: 'token of alice' });
});

scenario('login status: unknown works, and a good fetch makes it logged-in', async (t, world) => {
  await t.open({ status: '' });
  await t.signIn();
  world.serve('/accounts', { status: 401 });
  await t.get();
  await t.dialog('ConfirmIdpLogin');
});

scenario('login status: after one failed fetch nothing more is sent', async (t, world) => {
  world.serve('/accounts', { status: 401 });
  await t.open({ status: '' });
  await (await t.get()).fails('NetworkError', 'accounts-http-error');
  const sent = world.fedcmRequests.length;
  await (await t.get()).fails('NetworkError', 'idp-logged-out-by-failed-fetch');
  expect(world.fedcmRequests).toHaveLength(sent);
});

for (const value of ['"cookies"', '"*"']) {
  scenario(`login status: Clear-Site-Data: ${value} makes it unknown`, async (t, world) => {
    world.serve('/clear', html('', { 'Clear-Site-Data': value }));
    await t.open({ status: 'logged-out' });
    await (await t.get()).fails('NetworkError', 'idp-logged-out');
    await t.page.goto(`${t.idp}/clear`);
    await t.page.goto(t.rp);
    await t.signIn();
  });
}

/** The provider has no account until its login page, which runs `code`, has been opened. */
function loginPage(world, code, headers, accounts = [ALICE]) {
  world.serve('/accounts', { status: 401 });
  world.serve('/login', () => {
    world.accounts(accounts);
    return script(code, headers);
  });
}
const LOG_IN = 'navigator.login.setStatus("logged-in"); IdentityProvider.close();';

scenario('mismatch: dismissing the dialog fails the call, and leaves the provider logged-out', async (t, world) => {
  world.accounts([]);
  await t.open();
  const call = await t.get();
  await t.dismiss('ConfirmIdpLogin');
  await call.fails('NetworkError', 'accounts-empty');
  // CDP cannot start Chromium's cooldown from this dialog.
  await (await t.get()).fails('NetworkError', 'cooldown');
  expect(world.received('/accounts')).toHaveLength(1);
});

for (const [name, code, headers] of [
  ['setStatus()', LOG_IN],
  ['Set-Login', 'IdentityProvider.close()', { 'Set-Login': 'logged-in' }],
]) {
  scenario(
    `mismatch: the login window signals with ${name}`,
    async (t, world) => {
      loginPage(world, code, headers);
      await t.open();
      const call = await t.get();
      await t.press('ConfirmIdpLogin', 'ConfirmIdpLoginContinue');
      await t.select();
      expect(await call.result()).toMatchObject({ token: 'token of alice' });
    },
    { inWindow: true },
  );
}

async function endLoginWindow(t, world, browser, mode, end) {
  loginPage(world, 'navigator.login.setStatus("logged-in").then(() => fetch("/done"))');
  await t.open();
  const call = await t.get({ mode });
  if (mode === 'passive') await t.press('ConfirmIdpLogin', 'ConfirmIdpLoginContinue');
  await expect.poll(() => world.received('/done')).toHaveLength(1);
  // Chromium fetches the accounts on the signal, and automation could choose one while the window is open.
  if (t.native) await t.fedcm.waitForDialog();
  await end(await pageAt(browser, `${t.idp}/login`));
  if (t.native) return call.fails('NetworkError');
  await t.select();
  expect(await call.result()).toMatchObject({ token: 'token of alice' });
  await t.expectWarning('login-window-left-open');
}
for (const [name, mode, end] of [
  ['window.close()', 'active', (page) => page.evaluate('void setTimeout(close)')],
  ['the user', 'active', (page) => page.close()],
  ['the user', 'passive', (page) => page.close()],
]) {
  scenario(
    `login window: in ${mode} mode the sign-in goes on when ${name} ends it`,
    (t, world, { browser }) => endLoginWindow(t, world, browser, mode, end),
    { differs: 'login-window-end' },
  );
}

scenario('mismatch: close() without a signal fails', async (t, world) => {
  loginPage(world, 'IdentityProvider.close()');
  await t.open();
  const call = await t.get();
  await t.press('ConfirmIdpLogin', 'ConfirmIdpLoginContinue');
  await call.fails('NetworkError', 'login-not-completed');
});

scenario('mismatch: the login URL gets the hints, after its own query', async (t, world) => {
  world.config({ login_url: '/login?a=b' });
  world.serve('/.well-known/web-identity', { json: { provider_urls: ['/config.json'] } });
  loginPage(world, LOG_IN, {}, [{ ...BOB, login_hints: ['b@x&y'], domain_hints: ['corp'] }]);
  world.accounts([ALICE]);
  await t.open();
  const call = await t.get({ loginHint: 'b@x&y', domainHint: 'corp' });
  await t.press('ConfirmIdpLogin', 'ConfirmIdpLoginContinue');
  await t.select();
  expect(await call.result()).toMatchObject({ token: 'token of bob' });
  expect(new URL(world.received('/login')[0].url).search).toBe('?a=b&login_hint=b%40x%26y&domain_hint=corp');
});

for (const [name, status] of [
  ['logged-out', 'logged-out'],
  ['unknown', ''],
  ['wrongly logged-in', 'logged-in'],
]) {
  scenario(`active: ${name} opens the login window`, async (t, world) => {
    loginPage(world, LOG_IN);
    await t.open({ status });
    await t.signIn({ mode: 'active' });
    expect(world.received('/accounts')).toHaveLength(status === 'logged-out' ? 1 : 2);
  });
}

scenario('active: needs user activation', async (t, world) => {
  await t.open();
  await (await t.getWithoutActivation({ mode: 'active' })).fails('NetworkError', 'no-user-activation');
  expect(world.fedcmRequests).toEqual([]);
});

scenario('active: replaces a passive call', async (t) => {
  await t.open();
  const passive = await t.get();
  await t.dialog();
  const active = await t.get({ mode: 'active' });
  await passive.fails('NetworkError', 'replaced-by-active');
  await t.select();
  expect(await active.result()).toMatchObject({ token: 'token of alice' });
});

for (const mode of ['active', 'passive']) {
  scenario(`active: is not replaced by a call in ${mode} mode`, async (t) => {
    await t.open();
    await t.get({ mode: 'active' });
    await t.dialog();
    await (await t.get({ mode })).fails('NotAllowedError', 'request-pending');
  });
}

const OTHER_ACCOUNT = { supports_use_other_account: true };

async function useAnotherAccount(t, world, mode, config = OTHER_ACCOUNT) {
  world.config(config);
  loginPage(world, LOG_IN, {}, [ALICE, BOB]);
  world.accounts([ALICE]);
  await t.open();
  const call = await t.get({ mode });
  const pressed = t.press('AccountChooser', 'ConfirmIdpLoginContinue');
  if (t.native && config.modes) return expect(pressed).rejects.toThrow('not supported');
  await pressed;
  expect((await t.select()).ids).toEqual(['bob', 'alice']);
  expect(await call.result()).toMatchObject({ token: 'token of bob' });
}
for (const mode of ['active', 'passive']) {
  scenario(
    `use another account: in ${mode} mode the new one comes first`,
    (t, world) => useAnotherAccount(t, world, mode),
    { inWindow: true },
  );
}
scenario(
  'use another account: under "modes"',
  (t, world) => useAnotherAccount(t, world, 'passive', { modes: { passive: OTHER_ACCOUNT } }),
  { differs: 'other-account-under-modes' },
);
