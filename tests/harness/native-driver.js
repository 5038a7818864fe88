import { attachPuppeteer } from 'fedcm-mediator/automation';

const drivers = new WeakMap();

/** The public driver for Chromium's own FedCM, with the dialogs that `page` has had as `shown`. */
export async function nativeDriver(page) {
  const browser = page.browser();
  if (!drivers.has(browser)) drivers.set(browser, attachPuppeteer(browser, { native: true }));
  const driver = await drivers.get(browser);
  await driver.setDelayEnabled(false);
  const shown = [];
  const cdp = await page.createCDPSession();
  cdp.on('FedCm.dialogShown', (dialog) => shown.push({ ...dialog, at: Date.now() }));
  await cdp.send('FedCm.enable');
  return new Proxy(driver, { get: (_, name) => (name === 'shown' ? shown : driver[name]?.bind?.(driver)) });
}
