import type { DriverOptions } from '../../lib/tools/driver/driver.ts';
import type { Adapter, ExtensionPage } from './adapter.ts';
import { evaluateIn, isGone } from './closed-pages.ts';
import { openControlPage } from './control-page.ts';
import { driveExtension } from './link.ts';

/** What Puppeteer's and Playwright's pages have in common. */
export interface LibraryPage {
  url(): string;
  goto(url: string): Promise<unknown>;
  evaluate(expression: string): Promise<unknown>;
  mouse: { click(x: number, y: number): Promise<void> };
  close(): Promise<void>;
}

export interface AttachOptions extends DriverOptions {
  /** Drives Chromium's own FedCM, in a browser without the extension. */
  native?: boolean;
  /** Of the extension's pages, if it was not loaded from `extensionPath()`. */
  extensionOrigin?: string;
}

/** The tool's own type for the pages of a browser or a context. */
export type PageOf<Owner extends { newPage(): unknown }> = Awaited<ReturnType<Owner['newPage']>>;

interface Pages extends Pick<Adapter, 'unreachedPages'> {
  origin: string;
  control: LibraryPage;
  /** The pages whose URL passes the test. */
  list(isWanted: (url: string) => boolean): Promise<LibraryPage[]>;
  mayBeDialog(url: string): boolean;
}

const wrap = (page: LibraryPage): ExtensionPage => ({
  evaluate: (expression) => evaluateIn(page, expression),
  click: (x, y) => page.mouse.click(x, y),
});

export async function attachToPages<Page>(
  { origin, control, list, mayBeDialog, unreachedPages }: Pages,
  options: DriverOptions,
) {
  await openControlPage(wrap(control), origin, (url) => control.goto(url));
  const candidates = async () =>
    (await list(mayBeDialog))
      .filter((page) => page !== control && !isGone(page))
      .reverse()
      .map(wrap);
  const pagesAt = async (url: string) =>
    (await list((other) => other === url)).map((page) => ({ ...wrap(page), window: page as Page }));
  return driveExtension(
    { control: wrap(control), candidates, pagesAt, unreachedPages, close: () => control.close() },
    options,
  );
}
