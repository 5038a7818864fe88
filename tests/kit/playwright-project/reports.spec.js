import { test as base, expect } from 'fedcm-mediator/playwright';

const test = base.extend({ ownDriver: ({ fedcm }, use) => use(fedcm) });

test('shows a page', async ({ page, demo }) => {
  await page.goto(demo.url);
  expect(await page.evaluate('[document.title, innerWidth]')).toEqual(['FedCM demo', 700]);
});

test('has the driver through a fixture', async ({ ownDriver }) => {
  expect(await ownDriver.getLog()).toEqual([]);
});

test.describe(() => {
  test.use({ idpReplaces: 'https://fixed.example/config.json', idpOptions: { continuation: true } });

  test('signs in through the window of a provider that stands in', async ({ page, fedcm, idp, demo }) => {
    await page.goto(idp.sessionURL(['bob'], demo.url));
    const identity = { providers: [{ configURL: 'https://fixed.example/other.json', clientId: 'test-client' }] };
    const token = page.evaluate((options) => navigator.credentials.get(options).then(({ token }) => token), {
      identity,
    });
    await fedcm.waitForDialog();
    await fedcm.selectAccount('bob');
    await (await fedcm.waitForProviderWindow()).click('#allow');
    expect(await idp.verify(await token, 'test-client')).toMatchObject({ sub: 'bob' });
  });

  test.describe(() => {
    test.use({ fedcmNative: true });
    test("replaces a provider of Chromium's own FedCM", ({ page }) => page.title());
  });
});

test('fails in Chromium with a dialog open', async ({ page, fedcm, demo }) => {
  await page.goto(demo.startURL);
  await page.evaluate("document.documentElement.style.background = '#ff0000'");
  await page.click('#passive');
  await fedcm.waitForDialog({ type: 'AccountChooser' });
  await fedcm.forSite(demo.url).selectAccount('zoe');
});
