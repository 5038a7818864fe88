// Run by tarball.test.js in a project of its own, in two workers.
import { test as plain } from '@playwright/test';
import { attachPlaywright, chromiumArguments, findBrowser } from 'fedcm-mediator/automation';
import { expect, test } from 'fedcm-mediator/playwright';

async function signIn({ page, fedcm, demo }) {
  await page.goto(demo.startURL);
  await page.click('#passive');
  await fedcm.waitForDialog();
  await fedcm.selectAccount('bob');
  await expect(page.locator('#result')).toContainText('Signed in as Bob');
}

test.describe.configure({ mode: 'parallel' });

test.describe(() => {
  const cookie = { name: 'kept', value: '1', domain: 'shop.example', path: '/', expires: -1 };
  test.use({
    baseURL: 'https://shop.example',
    viewport: { width: 700, height: 500 },
    locale: 'de-DE',
    colorScheme: 'dark',
    storageState: {
      cookies: [{ ...cookie, httpOnly: false, secure: true, sameSite: 'Lax' }],
      origins: [{ origin: 'https://shop.example', localStorage: [{ name: 'basket', value: 'pen' }] }],
    },
    fedcmSettings: { cooldowns: false },
  });
  test('honours the use options', async ({ page, fedcm, demo }) => {
    await page.route('**/hello', (route) => route.fulfill({ body: 'Shop' }));
    await page.goto('/hello');
    const seen =
      "[innerWidth, navigator.language, matchMedia('(prefers-color-scheme: dark)').matches, document.cookie, localStorage.basket]";
    expect(await page.evaluate(seen)).toEqual([700, 'de-DE', true, 'kept=1', 'pen']);
    expect(await fedcm.setSettings({})).toMatchObject({ cooldowns: false, rejectionDelay: false });
    await signIn({ page, fedcm, demo });
  });
});

test('signs in with the clock paused', async ({ page, fedcm, demo }) => {
  await page.clock.install({ time: new Date('2030-01-01') });
  await page.clock.pauseAt(new Date('2030-01-02'));
  await signIn({ page, fedcm, demo });
  expect(await page.evaluate('new Date().toISOString()')).toBe('2030-01-02T00:00:00.000Z');
});

test('clearing cookies resets our state, and storageState holds the markers', async ({
  page,
  context,
  fedcm,
  demo,
}) => {
  await signIn({ page, fedcm, demo });
  expect((await context.storageState()).cookies.map(({ name }) => name)).toContain('fedcm-mediator-marker');
  await context.clearCookies();
  await page.goto(demo.startURL);
  await page.click('#silent');
  await expect.poll(() => fedcm.explainLastFailure()).toContain('No account has signed in');
});

test.describe(() => {
  test.use({ fedcmNative: true });
  test("signs in on Chromium's own FedCM", async ({ page, fedcm, demo }) => {
    await signIn({ page, fedcm, demo });
    expect(await page.evaluate('String(navigator.credentials.get)')).toContain('function get() { [native code] }');
  });
});

test('MUST FAIL for a dialog that never comes', async ({ page, fedcm, idp, demo }) => {
  test.setTimeout(15_000);
  await page.goto(idp.sessionURL([], demo.url));
  const options = { identity: { providers: [{ configURL: idp.configURL, clientId: 'test-client' }] } };
  await page.evaluate(`navigator.credentials.get(${JSON.stringify(options)}).catch(() => {})`);
  await fedcm.waitForDialog({ timeout: 600_000 });
});

plain('the obvious launchOptions attempt is told what to do', async ({ playwright }) => {
  const browser = await playwright.chromium.launch({ executablePath: findBrowser(), args: chromiumArguments() });
  await expect(attachPlaywright(await browser.newContext())).rejects.toThrow(
    /not a persistent one.*fedcm-mediator\/playwright/,
  );
  await browser.close();
});
