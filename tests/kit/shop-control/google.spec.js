// Each test makes one program ask for Google, which the recorder must notice. None of them gets through.
import { test as plainTest } from '@playwright/test';
import { launchPuppeteer } from 'fedcm-mediator/automation';
import { expect, test } from 'fedcm-mediator/playwright';
import puppeteer from 'puppeteer-core';
import { SHOP } from '../tests/setup.ts';

async function pressGoogle(page, fedcm) {
  await page.goto(`${SHOP.origin}/sign-in`);
  await page.locator('[data-provider=google]').click();
  await expect.poll(() => fedcm.explainLastFailure()).toContain('google.com');
}

test('Chromium', ({ page, fedcm }) => pressGoogle(page, fedcm));

plainTest('Firefox', async () => {
  const { browser, fedcm } = await launchPuppeteer(puppeteer, { browser: 'firefox' });
  await pressGoogle(await browser.newPage(), fedcm).finally(() => browser.close());
});

plainTest('the server', async ({ request }) => {
  const jwt = `${Buffer.from('{"alg":"RS256"}').toString('base64url')}.e30.AAAA`;
  const form = { provider: 'google', token: JSON.stringify({ id_token: jwt }) };
  expect((await request.post('/fedcm/finish', { form, headers: { Origin: SHOP.origin } })).status()).toBe(401);
});
