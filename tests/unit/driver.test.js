import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { driveExtension } from '../../kit/automation/link.ts';

const DIALOG = { windowId: 1, serial: 1, view: { type: 'ConfirmIdpLogin' } };
const REFUSAL = 'Protocol error (input.performActions): unsupported operation The command does not support this';
const DROPPED = 'Could not establish connection. Receiving end does not exist.';

const failing = (message) => () => Promise.reject(new Error(message));

/** A driver whose one dialog is listed `browser.listings` more times. */
function driverOf(browser, options) {
  const page = {
    evaluate:
      browser.evaluate ?? (async (expression) => (expression.includes('windowId') ? DIALOG.windowId : [10, 10])),
    click: browser.click,
  };
  const commands = {
    getDialogs: () => (browser.listings-- > 0 ? [DIALOG] : []),
    wasAnswered: () => !browser.isLost,
    answerDialog: () => browser.onCommand?.(),
  };
  async function evaluate(expression) {
    await browser.onMessage?.();
    return JSON.stringify({ result: commands[/"command":"(\w+)"/.exec(expression)[1]]() ?? null });
  }
  return driveExtension({ control: { evaluate }, candidates: async () => [page] }, options);
}

test.concurrent('a click that takes effect just before its retry counts, and is not repeated', async () => {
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

test.concurrent("a tool's error in a click is thrown as it is", async () => {
  const driver = driverOf({ listings: Infinity, click: failing('The mouse is unplugged.') });
  await expect(driver.cancelDialog()).rejects.toThrow(/^The mouse is unplugged.$/);
});

test('a dialog that closes before it is clicked is an error', async () => {
  await expect(driverOf({ listings: 1 }).cancelDialog()).rejects.toThrow('The dialog has closed.');
});

test('a dialog that closes during the click, without the answer, is an error', async () => {
  const driver = driverOf({ listings: 2, click: async () => {}, isLost: true });
  await expect(driver.cancelDialog()).rejects.toThrow('The answer had no effect');
});

test('a click that fails because it has closed the window counts', async () => {
  await expect(driverOf({ listings: 2, click: failing('Target closed') }).cancelDialog()).resolves.toBeUndefined();
});

test("a page that the tool cannot reach gives the tool's error", async () => {
  const driver = driverOf({ listings: Infinity, evaluate: failing('Scripts are not allowed here.') }, { timeout: 50 });
  await expect(driver.cancelDialog()).rejects.toThrow(/page was not found.*Scripts are not allowed here/);
});

test('where the browser refuses clicks, the answer goes as a command, and must still have an effect', async () => {
  const browser = { listings: Infinity, click: failing(REFUSAL) };
  await expect(driverOf(browser, { timeout: 50 }).cancelDialog()).rejects.toThrow('still shows ConfirmIdpLogin');
  browser.onCommand = () => Object.assign(browser, { listings: 0 }).listings;
  await driverOf(browser).cancelDialog();
  expect(browser.listings).toBeLessThan(0);
});

test('a message that the browser drops is sent again, but not for ever', async () => {
  let drops = 2;
  const onMessage = () => (drops-- > 0 ? failing(DROPPED)() : undefined);
  expect(await driverOf({ listings: 1, onMessage }).getDialogType()).toBe('ConfirmIdpLogin');
  await expect(driverOf({ onMessage: failing(DROPPED) }).getDialogType()).rejects.toThrow(DROPPED);
});
