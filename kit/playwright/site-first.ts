import type { BrowserContext, Page, TestInfo } from '@playwright/test';
import { createQueue } from '../../lib/shared/async/queue.ts';

/**
 * Makes a failed test's report start with the site. Playwright describes the first of `context.pages()`, and attaches a
 * screenshot of each in the order in which they get done. It has no option for either. So once the test has failed, the
 * tabs that the browser and the driver started with are left out, and screenshots take turns.
 */
export function putSiteFirst(context: BrowserContext, testInfo: TestInfo): void {
  const hasFailed = () => testInfo.errors.length > 0;
  const listPages = context.pages.bind(context);
  const startedWith = new Map(listPages().map((page) => [page, page.url()]));
  context.pages = () => listPages().filter((page) => !hasFailed() || startedWith.get(page) !== page.url());

  const queue = createQueue();
  function takeTurns(page: Page): void {
    const screenshot = page.screenshot.bind(page);
    page.screenshot = (options) => (hasFailed() ? queue(() => screenshot(options)) : screenshot(options));
  }
  listPages().forEach(takeTurns);
  context.on('page', takeTurns);
}
