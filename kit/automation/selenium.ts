import { createQueue } from '../../lib/async/queue.ts';
import { chromiumArguments } from '../browsers.ts';
import { extensionOrigin } from '../extension.ts';
import { CONTROL_PAGE, type ExtensionPage, openControlPage } from './adapter.ts';
import { FedCmDriver } from './driver.ts';

interface Actions {
  move(to: { x: number; y: number; duration: number }): Actions;
  click(): Actions;
  perform(): Promise<void>;
}

export interface SeleniumDriver {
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
export function seleniumOptions<Options extends { addArguments(...args: string[]): unknown; get(key: string): object }>(
  options: Options,
): Options {
  options.addArguments(...chromiumArguments());
  Object.assign(options.get('goog:chromeOptions'), { enableExtensionTargets: true });
  return options;
}

/**
 * For a Chromium session that was started with `seleniumOptions()`. Each command switches to one of
 * the extension's windows and back, which leaves the session on the top frame of the window it was in.
 */
export async function attachSelenium(driver: SeleniumDriver): Promise<FedCmDriver> {
  const origin = extensionOrigin('chromium');
  const queue = createQueue();

  const visit = <Result>(enter: () => Promise<void>, work: () => Promise<Result>) =>
    queue(async () => {
      const home = await driver.getWindowHandle();
      try {
        await enter();
        return await work();
      } finally {
        await driver.switchTo().window(home);
      }
    });
  const inWindow = <Result>(handle: string, work: () => Promise<Result>) =>
    visit(() => driver.switchTo().window(handle), work);
  const wrap = (handle: string): ExtensionPage => ({
    evaluate: (expression) => inWindow(handle, () => driver.executeScript(`return ${expression}`)),
    click: (x, y) => inWindow(handle, () => driver.actions().move({ x, y, duration: 0 }).click().perform()),
  });

  const control = await visit(
    () => driver.switchTo().newWindow('window'),
    () => driver.getWindowHandle(),
  );
  await openControlPage(wrap(control), () => inWindow(control, () => driver.get(origin + CONTROL_PAGE)));
  return new FedCmDriver({
    control: wrap(control),
    async candidates() {
      const found = await queue(async () => driver.sendAndGetDevToolsCommand?.('Target.getTargets', {}));
      const { targetInfos } = found as { targetInfos: { targetId: string; url: string }[] };
      return targetInfos.filter(({ url }) => url === `${origin}/dialog.html`).map(({ targetId }) => wrap(targetId));
    },
    close: () => inWindow(control, () => driver.close()),
  });
}
