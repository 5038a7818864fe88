import type { FedCmDriver } from '../../lib/tools/driver/driver.ts';
import { extensionOrigin } from '../extension.ts';
import { attachToSession, type Session } from './chromedriver.ts';
import type { AttachOptions } from './pages.ts';

/** The plain WebDriver commands of WebdriverIO's `browser`. */
export interface WebdriverIOBrowser {
  getWindowHandle(): Promise<string>;
  switchToWindow(handle: string): Promise<unknown>;
  createWindow(type: 'window'): Promise<{ handle: string }>;
  closeWindow(): Promise<unknown>;
  navigateTo(url: string): Promise<unknown>;
  executeScript(script: string, args: never[]): Promise<unknown>;
  performActions(actions: object[]): Promise<void>;
  sendCommandAndGetResult(command: string, parameters: object): Promise<unknown>;
}

const clickAt = (x: number, y: number) => ({
  type: 'pointer',
  id: 'fedcm-mediator',
  actions: [
    { type: 'pointerMove', x, y, duration: 0 },
    { type: 'pointerDown', button: 0 },
    { type: 'pointerUp', button: 0 },
  ],
});

/**
 * For a Chromium session whose `goog:chromeOptions` have `args: chromiumArguments()` and `enableExtensionTargets: true`.
 * Each command switches to one of the extension's windows and back, as with `attachSelenium`.
 */
export async function attachWebdriverIO(
  browser: WebdriverIOBrowser,
  options: Omit<AttachOptions, 'native'> = {},
): Promise<FedCmDriver<string>> {
  if ('native' in options && options.native)
    throw new Error('WebdriverIO has no commands for Chromium\'s own FedCM. Leave out "native".');
  const session: Session = {
    currentWindow: () => browser.getWindowHandle(),
    switchTo: (handle) => browser.switchToWindow(handle),
    openWindow: async () => (await browser.createWindow('window')).handle,
    closeWindow: () => browser.closeWindow(),
    goto: (url) => browser.navigateTo(url),
    evaluate: (expression) => browser.executeScript(`return ${expression}`, []),
    click: (x, y) => browser.performActions([clickAt(x, y)]),
    devTools: (method, params) => browser.sendCommandAndGetResult(method, params),
  };
  return attachToSession(session, options.extensionOrigin ?? extensionOrigin('chromium'), options);
}
