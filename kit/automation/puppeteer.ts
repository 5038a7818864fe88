import { ignore } from '../../lib/shared/async/ignore.ts';
import type { FedCmDriver } from '../../lib/tools/driver/driver.ts';
import { type BrowserName, extensionOrigin, firefoxPreferences } from '../extension.ts';
import { NATIVE_ARGUMENTS, sandboxArguments } from '../machine/arguments.ts';
import { findBrowser } from '../machine/find-browser.ts';
import { openWorkspace } from '../machine/workspace.ts';
import { type NativeBrowser, NativeDriver } from './native-driver.ts';
import { watchTabs } from './native-tabs.ts';
import { keepTabsOutOfDialogs } from './new-tabs.ts';
import { type AttachOptions, attachToPages, type LibraryPage, type PageOf } from './pages.ts';

type Page = LibraryPage & { isClosed(): boolean; createCDPSession(): Promise<unknown> };

interface Target {
  url(): string;
  type(): string;
  page(): Promise<Page | null>;
  browserContext(): unknown;
}

export interface PuppeteerBrowser {
  version(): Promise<string>;
  newPage(): Promise<Page>;
  targets(): Target[];
  defaultBrowserContext(): unknown;
  installExtension(path: string): Promise<unknown>;
  process(): { once(event: 'exit', listener: () => void): unknown } | null;
  on(event: 'targetcreated', listener: () => void): unknown;
  off(event: 'targetcreated', listener: () => void): unknown;
  close(): Promise<void>;
}

export interface LaunchOptions {
  browser?: BrowserName;
  /** Chromium's own FedCM, without the extension. */
  native?: boolean;
  executablePath?: string;
  args?: string[];
  extraPrefsFirefox?: Record<string, unknown>;
  /** Any other option of `puppeteer.launch`. */
  [option: string]: unknown;
}

const NO_NATIVE_FIREFOX = 'Firefox has no FedCM of its own. Leave out "native".';

async function pagesOf(targets: Target[]): Promise<Page[]> {
  const pages = await Promise.all(
    targets.filter((target) => target.type() === 'page').map((target) => target.page().catch(ignore)),
  );
  return pages.flatMap((page) => page ?? []);
}

/** For a browser that has the extension already; in Firefox it needs `firefoxPreferences` too. */
export async function attachPuppeteer<Browser extends PuppeteerBrowser>(
  browser: Browser,
  options: AttachOptions = {},
): Promise<FedCmDriver<PageOf<Browser>>> {
  const name = /firefox/i.test(await browser.version()) ? 'firefox' : 'chromium';
  if (options.native) {
    if (name === 'firefox') throw new Error(NO_NATIVE_FIREFOX);
    const tabs = await watchTabs({
      list: () => pagesOf(browser.targets()),
      connect: (page) => page.createCDPSession(),
      onNewTab(listener) {
        browser.on('targetcreated', listener);
        return () => browser.off('targetcreated', listener);
      },
    });
    return new NativeDriver(tabs as NativeBrowser<PageOf<Browser>>, options);
  }
  const origin = options.extensionOrigin ?? extensionOrigin(name);
  if (name === 'firefox') keepTabsOutOfDialogs(browser);
  // Firefox reports an extension's pages as about:blank. Its extra browser contexts are containers, and the extension
  // runs in those, so only Chromium has pages that it cannot reach.
  const mayBeDialog = (url: string) => url === `${origin}/dialog.html` || (name === 'firefox' && url === 'about:blank');
  const isUnreached = (target: Target) =>
    name === 'chromium' && target.browserContext() !== browser.defaultBrowserContext();
  const list = (isWanted: (url: string) => boolean) =>
    pagesOf(browser.targets().filter((target) => isWanted(target.url())));
  const unreachedPages = () =>
    browser
      .targets()
      .filter(isUnreached)
      .map((target) => target.url());
  return attachToPages({ origin, control: await browser.newPage(), list, mayBeDialog, unreachedPages }, options);
}

export interface PuppeteerOptions {
  browser: 'chrome' | 'firefox';
  executablePath: string;
  args: string[];
  defaultViewport: null;
  extraPrefsFirefox?: Record<string, unknown>;
  pipe?: boolean;
  enableExtensions?: boolean;
}

/** The options for `puppeteer.launch` under which the extension can be installed and driven. */
export function puppeteerOptions({
  browser = 'chromium',
  native,
  args = [],
  extraPrefsFirefox,
  ...rest
}: LaunchOptions = {}): PuppeteerOptions {
  if (native && browser === 'firefox') throw new Error(NO_NATIVE_FIREFOX);
  // A fixed viewport would keep the dialog from fitting its window.
  const common = { defaultViewport: null, ...rest, executablePath: rest.executablePath ?? findBrowser(browser) };
  if (browser === 'firefox') {
    const preferences = { ...firefoxPreferences, ...extraPrefsFirefox };
    return { ...common, browser, args: ['--remote-allow-system-access', ...args], extraPrefsFirefox: preferences };
  }
  const own = [...sandboxArguments(), ...(native ? NATIVE_ARGUMENTS : [])];
  return { ...common, browser: 'chrome', args: [...own, ...args], pipe: true, enableExtensions: true };
}

/** Starts a browser with the extension installed, headless unless told otherwise. */
export async function launchPuppeteer<Browser extends PuppeteerBrowser>(
  puppeteer: { launch(options: never): Promise<Browser> },
  options: LaunchOptions = {},
): Promise<{ browser: Browser; fedcm: FedCmDriver<PageOf<Browser>> }> {
  const { native } = options;
  const launchOptions = puppeteerOptions(options);
  const workspace = openWorkspace(options.browser ?? 'chromium', launchOptions.executablePath);
  let browser: Browser | undefined;
  try {
    browser = await puppeteer.launch({ userDataDir: workspace.profile, ...launchOptions } as never);
    browser.process()?.once('exit', workspace.remove);
    if (!native) await browser.installExtension(workspace.extension);
    return { browser, fedcm: await attachPuppeteer(browser, { native, extensionOrigin: workspace.origin }) };
  } catch (error) {
    await browser?.close();
    workspace.remove();
    throw error;
  }
}
