import type { FedCmDriver } from '../../lib/tools/driver/driver.ts';
import { extensionOrigin } from '../extension.ts';
import { chromiumArguments } from '../machine/arguments.ts';
import { attachToSession, type Session, windowsOf } from './chromedriver.ts';
import { NativeDriver } from './native-driver.ts';
import { type NativeSession, watchSession } from './native-selenium.ts';
import type { AttachOptions } from './pages.ts';

interface Actions {
  move(to: { x: number; y: number; duration: number }): Actions;
  click(): Actions;
  perform(): Promise<void>;
}

export interface SeleniumDriver extends NativeSession {
  get(url: string): Promise<void>;
  close(): Promise<void>;
  getWindowHandle(): Promise<string>;
  switchTo(): { window(handle: string): Promise<void>; newWindow(type: string): Promise<void> };
  executeScript(script: string): Promise<unknown>;
  actions(): Actions;
  /** Chromium's driver has it. It is optional only because `Builder` is typed as giving a plain `WebDriver`. */
  sendAndGetDevToolsCommand?(command: string, parameters: object): Promise<unknown>;
}

/** Makes a `chrome.Options` load the extension, and lets ChromeDriver see the extension's windows. */
export function seleniumOptions<
  Options extends { addArguments(...args: string[]): unknown; get(key: string): unknown },
>(options: Options, { native = false } = {}): Options {
  options.addArguments(...chromiumArguments({ native }));
  Object.assign(options.get('goog:chromeOptions') as object, { enableExtensionTargets: true });
  return options;
}

const sessionOf = (driver: SeleniumDriver): Session => ({
  currentWindow: () => driver.getWindowHandle(),
  switchTo: (handle) => driver.switchTo().window(handle),
  async openWindow() {
    await driver.switchTo().newWindow('window');
    return driver.getWindowHandle();
  },
  closeWindow: () => driver.close(),
  goto: (url) => driver.get(url),
  evaluate: (expression) => driver.executeScript(`return ${expression}`),
  click: (x, y) => driver.actions().move({ x, y, duration: 0 }).click().perform(),
  devTools: async (method, params) => driver.sendAndGetDevToolsCommand?.(method, params),
});

/**
 * For a Chromium session that was started with `seleniumOptions()`. Each command switches to one of
 * the extension's windows and back, which leaves the session on the top frame of the window it was in.
 */
export async function attachSelenium(
  driver: SeleniumDriver,
  options: AttachOptions = {},
): Promise<FedCmDriver<string>> {
  const session = sessionOf(driver);
  if (options.native) {
    const { inWindow, listPages } = windowsOf(session);
    const listWindows = async () =>
      (await listPages((url) => url.startsWith('http'))).map(({ window }) => ({
        window,
        send: (method: string, params: object) => inWindow(window, () => session.devTools(method, params)),
      }));
    return new NativeDriver(await watchSession(driver, listWindows), options);
  }
  return attachToSession(session, options.extensionOrigin ?? extensionOrigin('chromium'), options);
}
