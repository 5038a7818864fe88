import { attachPuppeteer } from 'fedcm-mediator/automation';

const drivers = new WeakMap();

/**
 * Chromium reports one chooser twice, in one task, when the last provider to answer is a mismatch. So a
 * report is a repeat if it equals the one before and comes ahead of the answer to a command sent on that one.
 */
async function recordDialogs(cdp) {
  const shown = [];
  const justReported = new Set();
  cdp.on('FedCm.dialogShown', async ({ dialogId, ...dialog }) => {
    const content = JSON.stringify(dialog);
    if (justReported.has(content)) return;
    justReported.add(content);
    shown.push({ ...dialog, at: Date.now() });
    await cdp.send('Browser.getVersion').catch(() => {});
    justReported.delete(content);
  });
  await cdp.send('FedCm.enable');
  return shown;
}

/** The public driver for Chromium's own FedCM, with the dialogs that `page` has had as `shown`. */
export async function nativeDriver(page) {
  const browser = page.browser();
  if (!drivers.has(browser)) drivers.set(browser, attachPuppeteer(browser, { native: true }));
  const driver = await drivers.get(browser);
  await driver.setDelayEnabled(false);
  const shown = await recordDialogs(await page.createCDPSession());
  return new Proxy(driver, { get: (_, name) => (name === 'shown' ? shown : driver[name]?.bind?.(driver)) });
}
