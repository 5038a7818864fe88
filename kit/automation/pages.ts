import { CONTROL_PAGE, type ExtensionPage, openControlPage } from './adapter.ts';
import { evaluateIn, isGone } from './closed-pages.ts';
import { FedCmDriver } from './driver.ts';

/** What Puppeteer's and Playwright's pages have in common. */
export interface LibraryPage {
  url(): string;
  goto(url: string): Promise<unknown>;
  evaluate(expression: string): Promise<unknown>;
  mouse: { click(x: number, y: number): Promise<void> };
  close(): Promise<void>;
}

const wrap = (page: LibraryPage): ExtensionPage => ({
  evaluate: (expression) => evaluateIn(page, expression),
  click: (x, y) => page.mouse.click(x, y),
});

export async function attachToPages(origin: string, control: LibraryPage, list: () => Promise<LibraryPage[]>) {
  await openControlPage(wrap(control), () => control.goto(origin + CONTROL_PAGE));
  return new FedCmDriver({
    control: wrap(control),
    candidates: async () =>
      (await list())
        .filter((page) => page !== control && !isGone(page))
        .reverse()
        .map(wrap),
    close: () => control.close(),
  });
}
