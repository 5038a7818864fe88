import { findBrowser, sandboxArguments } from '../browsers.ts';
import { type BrowserName, extensionOrigin, extensionPath, firefoxPreferences } from '../extension.ts';
import type { FedCmDriver } from './driver.ts';
import { keepTabsOutOfDialogs } from './new-tabs.ts';
import { attachToPages, type LibraryPage } from './pages.ts';

export interface PuppeteerBrowser {
  version(): Promise<string>;
  newPage(): Promise<LibraryPage>;
  targets(): { url(): string; type(): string; page(): Promise<LibraryPage | null> }[];
  installExtension(path: string): Promise<string>;
  close(): Promise<void>;
}

export interface LaunchOptions {
  browser?: BrowserName;
  args?: string[];
  extraPrefsFirefox?: Record<string, unknown>;
  /** Any other option of `puppeteer.launch`. */
  [option: string]: unknown;
}

/** For a browser that has the extension already; in Firefox it needs `firefoxPreferences` too. */
export async function attachPuppeteer(browser: PuppeteerBrowser): Promise<FedCmDriver> {
  const name = /firefox/i.test(await browser.version()) ? 'firefox' : 'chromium';
  const origin = extensionOrigin(name);
  if (name === 'firefox') keepTabsOutOfDialogs(browser);
  // Firefox reports an extension's pages as about:blank.
  const mayBeDialog = (url: string) => url === `${origin}/dialog.html` || (name === 'firefox' && url === 'about:blank');
  return attachToPages(origin, await browser.newPage(), async () => {
    const targets = browser.targets().filter((target) => target.type() === 'page' && mayBeDialog(target.url()));
    const pages = await Promise.all(targets.map((target) => target.page().catch(() => null)));
    return pages.filter((page) => page !== null);
  });
}

/** The options for `puppeteer.launch` under which the extension can be installed and driven. */
export function puppeteerOptions({ browser = 'chromium', args = [], extraPrefsFirefox, ...rest }: LaunchOptions = {}) {
  const executablePath = rest.executablePath ?? findBrowser(browser);
  const own =
    browser === 'firefox'
      ? {
          browser,
          args: ['--remote-allow-system-access', ...args],
          extraPrefsFirefox: { ...firefoxPreferences, ...extraPrefsFirefox },
        }
      : { browser: 'chrome', args: [...sandboxArguments(), ...args], pipe: true, enableExtensions: true };
  // A fixed viewport would keep the dialog from fitting its window.
  return { defaultViewport: null, ...rest, ...own, executablePath };
}

/** Starts a browser with the extension installed, headless unless told otherwise. */
export async function launchPuppeteer<Browser extends PuppeteerBrowser>(
  puppeteer: { launch(options: never): Promise<Browser> },
  options: LaunchOptions = {},
): Promise<{ browser: Browser; fedcm: FedCmDriver }> {
  const browser = await puppeteer.launch(puppeteerOptions(options) as never);
  try {
    await browser.installExtension(extensionPath(options.browser));
    return { browser, fedcm: await attachPuppeteer(browser) };
  } catch (error) {
    await browser.close();
    throw error;
  }
}
