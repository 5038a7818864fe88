import { attachSelenium, findBrowser, seleniumOptions } from 'fedcm-mediator/automation';
import chrome from 'selenium-webdriver/chrome.js';
import { expect, onTestFinished, test } from 'vitest';
import { BROWSERS } from '../harness/launch.js';
import { startServer } from '../harness/server.js';
import { FULL_ONLY } from '../harness/suite.js';

test.runIf(BROWSERS.includes('chromium'))('Selenium lists no offscreen document as a window', FULL_ONLY, async () => {
  const server = await startServer();
  onTestFinished(server.close);
  const options = seleniumOptions(new chrome.Options()).setChromeBinaryPath(findBrowser());
  const loopback = `--host-resolver-rules=MAP * 127.0.0.1:${server.port}`;
  options.addArguments('--headless', '--ignore-certificate-errors', loopback);
  const service = new chrome.ServiceBuilder(process.env.CHROMEDRIVER_PATH ?? 'chromedriver');
  const driver = chrome.Driver.createSession(options, service.build());
  onTestFinished(() => driver.quit());
  await (await attachSelenium(driver)).setDelayEnabled(false);
  const windows = (await driver.getAllWindowHandles()).sort();
  expect(windows).toContain(await driver.getWindowHandle());

  // Each site's call replaces the document, while the windows are being listed.
  for (let sites = 0; sites < 5; sites++) {
    const world = server.newWorld();
    world.serve('/config.json', { status: 404 });
    await driver.get(world.rp);
    const identity = { providers: [{ configURL: `${world.idp}/config.json`, clientId: 'client' }] };
    await driver.executeScript('track(navigator.credentials.get(arguments[0]))', { identity });
    const listed = new Set();
    const list = async () => listed.add((await driver.getAllWindowHandles()).sort().join());
    await expect.poll(() => list().then(() => world.received('/config.json')), { interval: 1 }).toHaveLength(1);
    await list();
    expect([...listed]).toEqual([windows.join()]);
  }
});
