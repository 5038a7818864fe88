import { ignore } from '../../lib/shared/async/ignore.ts';
import { poll } from '../../lib/shared/async/poll.ts';
import type { FedCmDriver } from '../../lib/tools/driver/driver.ts';
import { extensionOrigin } from '../extension.ts';
import { NATIVE_ARGUMENTS, sandboxArguments } from '../machine/arguments.ts';
import { findBrowser, isExecutable } from '../machine/find-browser.ts';
import { openWorkspace } from '../machine/workspace.ts';
import { type NativeBrowser, NativeDriver } from './native-driver.ts';
import { type CdpSession, watchTabs } from './native-tabs.ts';
import { type AttachOptions, attachToPages, type LibraryPage, type PageOf } from './pages.ts';

const WELCOME_MS = 15_000;

type Page = LibraryPage & { isClosed(): boolean };

export interface PlaywrightContext {
  newPage(): Promise<Page>;
  pages(): Page[];
  newCDPSession(page: never): Promise<unknown>;
  addInitScript(script: string): Promise<unknown>;
  on(event: 'page' | 'close', listener: () => void): unknown;
  waitForEvent(event: 'page', options: { timeout: number }): Promise<Page>;
  off(event: 'page', listener: () => void): unknown;
  browser(): {
    browserType(): { name(): string };
    contexts(): { pages(): Page[] }[];
    newBrowserCDPSession(): Promise<unknown>;
  } | null;
  close(): Promise<void>;
}

export const ONLY_CHROMIUM =
  "Playwright can drive FedCM only in Chromium. For Firefox, use launchPuppeteer(puppeteer, { browser: 'firefox' }).";

/** `page.clock` reaches every page of the context, and a dialog whose timers stand still never takes input. */
const KEEP_REAL_TIMERS = `if (location.protocol === 'chrome-extension:') {
  const real = globalThis.__pwClock?.builtins ?? globalThis;
  for (const name of ['setTimeout', 'clearTimeout', 'requestAnimationFrame']) {
    const value = real[name].bind(globalThis);
    Object.defineProperty(globalThis, name, { get: () => value, set() {} });
  }
}`;

async function checkIsPersistent(context: PlaywrightContext, page: Page): Promise<void> {
  const sessions = [await context.browser()?.newBrowserCDPSession(), await context.newCDPSession(page as never)];
  const [ofBrowser, ofPage] = sessions as [CdpSession | undefined, CdpSession];
  const extra = (await ofBrowser?.send('Target.getBrowserContexts')) as { browserContextIds: string[] } | undefined;
  const { targetInfo } = (await ofPage.send('Target.getTargetInfo')) as { targetInfo: { browserContextId: string } };
  await Promise.all([ofBrowser?.detach(), ofPage.detach()]);
  if (!extra?.browserContextIds.includes(targetInfo.browserContextId)) return;
  await page.close();
  throw new Error(
    "This browser context is not a persistent one, and Chromium runs no extension in it, whatever the launch options. Import test from 'fedcm-mediator/playwright', or use launchPlaywright().",
  );
}

/** For a persistent Chromium context that has the extension. With `native`, for any Chromium context. */
export async function attachPlaywright<Context extends PlaywrightContext>(
  context: Context,
  options: AttachOptions = {},
): Promise<FedCmDriver<PageOf<Context>>> {
  if ((context.browser()?.browserType().name() ?? 'chromium') !== 'chromium') throw new Error(ONLY_CHROMIUM);
  if (options.native) {
    const tabs = await watchTabs({
      list: async () => context.pages(),
      connect: (page) => context.newCDPSession(page as never),
      onNewTab(listener) {
        context.on('page', listener);
        return () => context.off('page', listener);
      },
    });
    return new NativeDriver(tabs as NativeBrowser<PageOf<Context>>, options);
  }
  const origin = options.extensionOrigin ?? extensionOrigin('chromium');
  const control = await context.newPage();
  await checkIsPersistent(context, control);
  await context.addInitScript(KEEP_REAL_TIMERS);
  const list = async (isWanted: (url: string) => boolean) => context.pages().filter((page) => isWanted(page.url()));
  const mayBeDialog = (url: string) => url === `${origin}/dialog.html`;
  const others = () =>
    context
      .browser()
      ?.contexts()
      .filter((other) => other !== context) ?? [];
  const unreachedPages = () => others().flatMap((other) => other.pages().map((page) => page.url()));
  return attachToPages({ origin, control, list, mayBeDialog, unreachedPages }, options);
}

export interface PlaywrightLaunchOptions extends Omit<AttachOptions, 'extensionOrigin'> {
  executablePath?: string;
  channel?: string;
  args?: string[];
  ignoreDefaultArgs?: boolean | string[];
  /** Any other option of `launchPersistentContext`. */
  [option: string]: unknown;
}

interface BrowserType<Context> {
  name(): string;
  executablePath(): string;
  launchPersistentContext(userDataDir: string, options: never): Promise<Context>;
}

/** Playwright's own Chromium if it is installed, and never its headless shell, which runs no extensions. */
function chooseExecutable(chromium: BrowserType<unknown>): string {
  const own = chromium.executablePath();
  return !process.env.CHROMIUM_PATH && isExecutable(own) ? own : findBrowser('chromium');
}

/** Unlike --load-extension, this works in Google Chrome too. */
async function install(context: PlaywrightContext, session: CdpSession, path: string): Promise<void> {
  const welcome = context.waitForEvent('page', { timeout: WELCOME_MS }).catch(ignore);
  await session.send('Extensions.loadUnpacked', { path });
  // Wait until the welcome tab has opened and closed itself. A command to all pages, such as `page.clock`'s, would fail
  // on a tab that is closing.
  const page = await welcome;
  await poll(WELCOME_MS, async () => (page && !page.isClosed() ? undefined : true));
}

/** Starts a fresh profile with the extension, headless unless told otherwise. */
export async function launchPlaywright<Context extends PlaywrightContext>(
  chromium: BrowserType<Context>,
  { native, timeLeft, args = [], ignoreDefaultArgs = [], ...options }: PlaywrightLaunchOptions = {},
): Promise<{ context: Context; fedcm: FedCmDriver<PageOf<Context>> }> {
  if (chromium.name() !== 'chromium') throw new Error(ONLY_CHROMIUM);
  const executablePath = options.executablePath ?? (options.channel ? undefined : chooseExecutable(chromium));
  const workspace = openWorkspace('chromium', executablePath);
  let context: Context | undefined;
  try {
    context = await chromium.launchPersistentContext(workspace.profile ?? '', {
      ...options,
      executablePath,
      args: [...sandboxArguments(), ...(native ? NATIVE_ARGUMENTS : ['--enable-unsafe-extension-debugging']), ...args],
      ignoreDefaultArgs: ignoreDefaultArgs === true || ['--disable-extensions', ...(ignoreDefaultArgs || [])],
    } as never);
    context.on('close', workspace.remove);
    const session = native ? undefined : ((await context.browser()?.newBrowserCDPSession()) as CdpSession | undefined);
    if (!native && !session) throw new Error('launchPlaywright() needs a newer Playwright.');
    if (session) await install(context, session, workspace.extension);
    return { context, fedcm: await attachPlaywright(context, { native, timeLeft, extensionOrigin: workspace.origin }) };
  } catch (error) {
    await context?.close();
    workspace.remove();
    throw error;
  }
}
