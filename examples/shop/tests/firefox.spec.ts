// Playwright cannot load an extension into Firefox. So it only runs this test, and Puppeteer drives the browser.
import { expect, test } from '@playwright/test';
import { launchPuppeteer } from 'fedcm-mediator/automation';
import { startTestIdp } from 'fedcm-mediator/test-idp';
import puppeteer from 'puppeteer-core';
import { PROVIDER, PROVIDER_OPTIONS, SHOP } from './setup.ts';

test('the button signs in, in Firefox', async () => {
  // Here the browser's start counts towards the time-out.
  test.slow();
  const { browser, fedcm } = await launchPuppeteer(puppeteer, {
    browser: 'firefox',
    // Together, these keep Firefox from fetching settings from Mozilla.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
    extraPrefsFirefox: { 'services.settings.server': 'data:,#remote-settings-dummy/v1' },
  });
  const idp = await startTestIdp(PROVIDER_OPTIONS);
  try {
    await fedcm.setSettings({ providerOverrides: { [PROVIDER.origin]: idp.configURL } });
    const page = await browser.newPage();
    await page.goto(idp.sessionURL(['alice'], `${SHOP.origin}/sign-in`));
    await page.locator('::-p-text(Sign in with Example ID)').click();
    await fedcm.waitForDialog({ type: 'AccountChooser' });
    await Promise.all([page.waitForNavigation(), fedcm.selectAccount('alice')]);
    expect(await page.$eval('header', (header) => header.textContent)).toContain('Signed in as Alice Example');
  } finally {
    await Promise.all([browser.close(), idp.close()]);
  }
});
