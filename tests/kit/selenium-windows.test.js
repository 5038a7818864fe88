import { attachSelenium, findBrowser, seleniumOptions } from 'fedcm-mediator/automation';
import { startDemo } from 'fedcm-mediator/test-idp';
import { By } from 'selenium-webdriver';
import chrome from 'selenium-webdriver/chrome.js';
import { expect, onTestFinished, test } from 'vitest';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY } from '../harness/suite.js';

const inChromium = test.runIf(BROWSERS.includes('chromium'));

function startChromium(hostRule, { native } = {}) {
  const options = seleniumOptions(new chrome.Options(), { native }).setChromeBinaryPath(findBrowser());
  options.addArguments('--headless', '--ignore-certificate-errors', `--host-resolver-rules=${hostRule}`);
  const service = new chrome.ServiceBuilder(process.env.CHROMEDRIVER_PATH ?? 'chromedriver');
  const driver = chrome.Driver.createSession(options, service.build());
  onTestFinished(() => driver.quit());
  return driver;
}

inChromium.for([false, true])(
  "Selenium gets the handle of the provider's window (native: %s)",
  FULL_ONLY,
  async (native) => {
    const demo = await startDemo();
    onTestFinished(demo.close);
    const driver = startChromium('MAP * 127.0.0.1', { native });
    const fedcm = await attachSelenium(driver, { native });
    const site = await driver.getWindowHandle();
    await driver.get(demo.startURL);
    await driver.findElement(By.id('continuation')).click();
    await fedcm.waitForDialog();
    await fedcm.selectAccount('alice');
    const consent = await fedcm.waitForProviderWindow();
    expect(await driver.getWindowHandle()).toBe(site);
    await driver.switchTo().window(consent);
    await driver.findElement(By.id('allow')).click();
    await driver.switchTo().window(site);
    await expect.poll(() => driver.findElement(By.id('result')).getText()).toContain('Signed in as Alice');
  },
);
