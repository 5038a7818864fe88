import { poll } from '../../lib/async/poll.ts';
import { createQueue } from '../../lib/async/queue.ts';
import type { FedCmDriver } from '../../lib/driver/driver.ts';
import { extensionOrigin } from '../extension.ts';
import { chromiumArguments } from '../machine/arguments.ts';
import type { ExtensionPage } from './adapter.ts';
import { openControlPage } from './control-page.ts';
import { driveExtension } from './link.ts';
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
  getAllWindowHandles(): Promise<string[]>;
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

async function listTargets(driver: SeleniumDriver) {
  const found = await driver.sendAndGetDevToolsCommand?.('Target.getTargets', {});
  return (found as { targetInfos: { targetId: string; type: string; url: string }[] }).targetInfos;
}

const WELCOME_MS = 5000;

/** A welcome tab that is still loading closes itself a moment later, and a test could take it for one of its windows. */
function outwaitWelcomeTab(driver: SeleniumDriver, origin: string): Promise<unknown> {
  return poll(WELCOME_MS, async () => {
    const tabs = (await listTargets(driver)).filter(({ type }) => type === 'page');
    return tabs.some(({ url }) => url === '' || url.startsWith(`${origin}/welcome.html`)) ? undefined : true;
  });
}

/** ChromeDriver lists the extension's offscreen document as a window, which a test could take for its new popup. */
function hideOffscreenDocument(driver: SeleniumDriver, origin: string): void {
  const getAllWindowHandles = driver.getAllWindowHandles.bind(driver);
  driver.getAllWindowHandles = async () => {
    const handles = await getAllWindowHandles();
    // A document that is still opening has no URL yet, and one that has just closed is no target any more.
    const windows = (await listTargets(driver)).filter(
      ({ type, url }) => type === 'page' || (url !== '' && !url.startsWith(origin)),
    );
    return handles.filter((handle) => windows.some(({ targetId }) => targetId === handle));
  };
}

/**
 * For a Chromium session that was started with `seleniumOptions()`. Each command switches to one of
 * the extension's windows and back, which leaves the session on the top frame of the window it was in.
 */
export async function attachSelenium(
  driver: SeleniumDriver,
  options: AttachOptions = {},
): Promise<FedCmDriver<string>> {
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

  /** A target's id is its window handle. */
  const listPages = async (isWanted: (url: string) => boolean) =>
    (await queue(() => listTargets(driver)))
      .filter(({ type, url }) => type === 'page' && isWanted(url))
      .map(({ targetId }) => ({ ...wrap(targetId), window: targetId }));
  if (options.native) {
    const listWindows = async () =>
      (await listPages((url) => url.startsWith('http'))).map(({ window }) => ({
        window,
        send: (method: string, params: object) =>
          inWindow(window, async () => driver.sendAndGetDevToolsCommand?.(method, params)),
      }));
    return new NativeDriver(await watchSession(driver, listWindows), options);
  }

  const origin = options.extensionOrigin ?? extensionOrigin('chromium');
  const control = await visit(
    () => driver.switchTo().newWindow('window'),
    () => driver.getWindowHandle(),
  );
  await openControlPage(wrap(control), origin, (url) => inWindow(control, () => driver.get(url)));
  await outwaitWelcomeTab(driver, origin);
  hideOffscreenDocument(driver, origin);
  return driveExtension(
    {
      control: wrap(control),
      candidates: () => listPages((url) => url === `${origin}/dialog.html`),
      pagesAt: (wanted) => listPages((url) => url === wanted),
      close: () => inWindow(control, () => driver.close()),
    },
    options,
  );
}
