// Run by tarball.test.js in a project of its own: a script that starts its browsers itself.
import {
  attachPlaywright,
  attachPuppeteer,
  chromiumArguments,
  extensionPath,
  findBrowser,
  puppeteerOptions,
} from 'fedcm-mediator/automation';
import { chromium } from 'playwright-core';
import puppeteer from 'puppeteer-core';

const context = await chromium.launchPersistentContext('', {
  executablePath: findBrowser(),
  args: chromiumArguments(),
});
console.log(
  await attachPlaywright(context)
    .then((fedcm) => fedcm.getLog())
    .catch(String),
);
await context.close();

const browser = await puppeteer.launch(puppeteerOptions({ browser: 'chromium' }));
await browser.installExtension(extensionPath());
console.log(await (await attachPuppeteer(browser)).getLog());
await browser.close();
