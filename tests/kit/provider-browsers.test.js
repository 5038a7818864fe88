// The example shop signs in with the example provider. They are two sites, 127.0.0.1 and localhost.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { decodeJwt } from 'jose';
import { beforeAll, describe, expect } from 'vitest';
import { type } from '../browser/options-steps.js';
import { BROWSERS } from '../harness/launch.js';
import { nativeDriver } from '../harness/native-driver.js';
import { click, textOf, waitFor } from '../harness/pages.js';
import { test } from '../harness/pool.js';
import { FULL_ONLY } from '../harness/suite.js';
import { copyExample, muteNotices, PASSWORD, SECRET, SITE, startExample } from './example-provider.js';
import { freePorts, scratchFolder, succeed } from './shell.js';

const scratch = scratchFolder();
muteNotices();
const shopFolder = copyExample('examples/shop', scratch);

async function startBoth(context) {
  const [PORT] = await freePorts(1);
  const site = `http://127.0.0.1:${PORT}`;
  const issuer = await startExample(context, { shopOrigin: site, testLoginSecret: undefined });
  const env = { PORT, ORIGIN: site, PROVIDER_ORIGIN: issuer };
  const shop = spawn(process.execPath, ['dist/server/main.js'], { cwd: shopFolder, env });
  context.onTestFinished(() => void shop.kill());
  await once(shop.stdout, 'data');
  return { site, issuer, configURL: `${issuer}/fedcm/config.json` };
}

const shows = (page, text) => expect.poll(() => textOf(page).catch(() => '')).toContain(text);

async function logIn(page, name = 'alice') {
  await type(page, '[name=name]', name);
  await type(page, '[name=password]', PASSWORD);
  await click(page, 'button');
}

async function signInAndDisconnect(page, fedcm, { site, issuer, configURL }) {
  async function pressSignIn() {
    await page.goto(`${site}/sign-in`);
    await waitFor(page, '#providers:not([hidden])');
    await click(page, '[data-provider=example]');
  }
  async function offered() {
    await fedcm.waitForDialog({ type: 'AccountChooser' });
    return fedcm.getAccountList();
  }

  await pressSignIn();
  const loginWindow = await fedcm.waitForProviderWindow();
  await logIn(loginWindow);
  await expect.poll(() => loginWindow.isClosed()).toBe(true);
  expect(await offered()).toMatchObject([
    { accountId: 'alice', loginState: 'SignUp', privacyPolicyUrl: `${issuer}/shop/privacy.txt` },
  ]);
  await fedcm.selectAccount(0);
  // The shop has verified the token's signature, issuer, audience, expiry and nonce, and has its name from it.
  await shows(page, 'Signed in as Alice Example');

  await page.evaluate('navigator.credentials.preventSilentAccess()');
  await pressSignIn();
  expect(await offered()).toMatchObject([{ loginState: 'SignIn' }]);
  await fedcm.cancelDialog();

  await page.evaluate(
    `IdentityCredential.disconnect(${JSON.stringify({ configURL, clientId: 'shop', accountHint: 'alice' })})`,
  );
  await pressSignIn();
  expect(await offered()).toMatchObject([{ loginState: 'SignUp' }]);
  await fedcm.cancelDialog();

  await page.goto(`${issuer}/session/end`);
  await click(page, 'button');
  await shows(page, 'You are logged out');
  await pressSignIn();
  const secondWindow = await fedcm.waitForProviderWindow();
  await logIn(secondWindow, 'bob');
  expect(await offered()).toMatchObject([{ accountId: 'bob' }]);
  await fedcm.selectAccount(0);
  await shows(page, 'Signed in as Bob Sample');

  // A hint at another account opens the login page again, where Alice takes Bob's place.
  const identity = { providers: [{ configURL, clientId: 'shop', loginHint: 'alice' }] };
  await page.evaluate(`void (window.call = navigator.credentials.get(${JSON.stringify({ identity })}))`);
  await fedcm.waitForDialog({ type: 'ConfirmIdpLogin' });
  await fedcm.clickDialogButton('ConfirmIdpLoginContinue');
  await logIn(await fedcm.waitForProviderWindow());
  expect(await offered()).toMatchObject([{ accountId: 'alice' }]);
  await fedcm.selectAccount(0);
  expect(decodeJwt(await page.evaluate('call.then(({ token }) => token)')).sub).toBe('alice');
}

describe('the example provider', FULL_ONLY, () => {
  beforeAll(async () => {
    // The shop's page imports this package's types.
    mkdirSync(join(scratch, 'node_modules'));
    symlinkSync(resolve('.'), join(scratch, 'node_modules/fedcm-mediator'));
    await succeed('node', ['node_modules/typescript/bin/tsc', '--project', 'tsconfig.build.json'], { cwd: shopFolder });
  });

  test.runIf(BROWSERS.includes('chromium'))("signs in with Chromium's own FedCM", async ({ pool, onTestFinished }) => {
    const page = await (await pool.native()).browser.newPage();
    await signInAndDisconnect(page, await nativeDriver(page), await startBoth({ onTestFinished }));
    await page.close();
  });

  // Only a browser shows whether helmet's CSP lets the consent form's redirect reach the client.
  test.runIf(BROWSERS.includes('chromium'))('still signs in by redirects', async ({ pool, onTestFinished }) => {
    const { site, issuer } = await startBoth({ onTestFinished });
    const page = await (await pool.native()).browser.newPage();
    const pkce = { code_challenge: 'a'.repeat(43), code_challenge_method: 'S256' };
    const query = new URLSearchParams({ client_id: 'shop', response_type: 'code', scope: 'openid', ...pkce });
    await page.goto(`${issuer}/auth?${query}`);
    await logIn(page);
    await click(page, '[name=allow]');
    await expect.poll(() => page.url()).toContain(`${site}/callback?code=`);
    await page.close();
  });

  for (const name of BROWSERS) {
    test(`signs in with the extension in ${name}`, async ({ pool, onTestFinished }) => {
      const session = await pool.session(name);
      // Cookies know no port, so those of earlier tests' servers on localhost would be logged as withheld.
      await session.inExtension(async ({ cookies }) => {
        for (const { name, path } of await cookies.getAll({ domain: 'localhost' }))
          await cookies.remove({ name, url: `https://localhost${path}` });
      });
      const { page } = await session.newTab();
      await signInAndDisconnect(page, session.fedcm, await startBoth({ onTestFinished }));
      const codes = (await session.fedcm.getLog()).flatMap(({ events }) => events.flatMap(({ code }) => code ?? []));
      // One for each time that the login page had to open.
      expect(codes).toEqual(['accounts-http-error', 'idp-logged-out', 'accounts-filtered-out']);
      await session.reset();
    });

    test(`passes the checker on the options page in ${name}`, async ({ pool, onTestFinished }) => {
      const session = await pool.session(name);
      await session.fedcm.setSettings({ strict: true, proposals: true });
      const issuer = await startExample({ onTestFinished });
      const { page } = await session.newTab();
      await page.goto(`${issuer}/login`);
      await logIn(page);
      await shows(page, 'You are logged in');

      const options = await session.openExtensionPage('/options.html#checker');
      for (const tick of ['assertion', 'disconnect']) await click(options, `input[name=${tick}]`);
      const fields = {
        configUrl: `${issuer}/fedcm/config.json`,
        clientId: 'shop',
        rpOrigin: SITE,
        loginHint: 'alice',
        domainHint: 'example.com',
        otherAccount: 'bob',
        jwks: `${issuer}/jwks.json`,
      };
      for (const [field, text] of Object.entries(fields)) await type(options, `input[name=${field}]`, text);
      await options.keyboard.press('Enter');
      await shows(options, ' 0 failed, 1 not checked. Errors: 0. Warnings: 0.');
      // The browser's own cookies have left no login for the checker to make.
      await waitFor(options, '[data-check=session][data-status=not-checked]');

      await type(options, 'input[name=sessionUrl]', `${issuer}/test-login?secret=${SECRET}`);
      await options.keyboard.press('Enter');
      await shows(options, ' 0 failed, 0 not checked. Errors: 0. Warnings: 0.');
      await session.reset();
    });
  }
});
