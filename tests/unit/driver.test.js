import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { driveExtension } from '../../kit/automation/link.ts';

const DIALOG = { windowId: 1, serial: 1, view: { type: 'ConfirmIdpLogin' } };

/** A driver whose one dialog is listed `browser.listings` more times. */
function driverOf(browser) {
  const page = {
    evaluate: async (expression) => (expression.includes('windowId') ? DIALOG.windowId : [10, 10]),
    click: browser.click,
  };
  return driveExtension({
    control: { evaluate: async () => JSON.stringify({ result: browser.listings-- > 0 ? [DIALOG] : [] }) },
    candidates: async () => [page],
  });
}

test('a click that takes effect just before its retry counts, and is not repeated', async () => {
  let clicks = 0;
  const browser = {
    listings: Infinity,
    async click() {
      clicks++;
      // Longer than the driver looks for an effect. It then takes one last look.
      await sleep(2200);
      browser.listings = 1;
    },
  };
  await driverOf(browser).cancelDialog();
  expect(clicks).toBe(1);
});

test('a dialog that closes before it is clicked is an error', async () => {
  await expect(driverOf({ listings: 1 }).cancelDialog()).rejects.toThrow('The dialog has closed.');
});
