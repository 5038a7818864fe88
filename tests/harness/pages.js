import { expect, vi } from 'vitest';

/** Waits for a page at `url`. Puppeteer's `page.url()` would throw for a dialog that closed while it was being listed. */
export function pageAt(browser, url) {
  const find = async () => {
    for (const page of await browser.pages())
      if ((await page.evaluate('location.href').catch(() => '')) === url) return page;
  };
  return vi.waitUntil(find, { timeout: 20_000 });
}

/** Extension pages allow no evaluated strings, which Puppeteer's own waiting needs in Firefox. */
export const exists = (page, selector) => page.evaluate((css) => document.querySelector(css) !== null, selector);
export const waitFor = (page, selector) =>
  expect.poll(() => exists(page, selector).catch(() => false), { message: selector }).toBe(true);

export const textOf = (page, selector = 'body') =>
  // biome-ignore lint/performance/useDomNodeTextContent: tests look at the text that is shown
  page.evaluate((css) => document.querySelector(css)?.innerText ?? '', selector);

export async function centreOf(page, selector) {
  await waitFor(page, selector);
  return page.evaluate((css) => {
    const element = document.querySelector(css);
    element.scrollIntoView({ block: 'nearest' });
    const { x, y, width, height } = element.getClientRects()[0];
    return [Math.round(x + width / 2), Math.round(y + height / 2)];
  }, selector);
}

/** How Chromium and Firefox say that a page has closed. `page.isClosed()` may know only later, or never. */
const saysClosed = (error) => error.name === 'TargetCloseError' || error.message.includes('no such frame');

/** A real click. It may close the page before the browser acknowledges it, which is no error. */
export async function click(page, selector) {
  const centre = await centreOf(page, selector);
  try {
    await page.mouse.click(...centre);
  } catch (error) {
    const hasClosed =
      saysClosed(error) || (await page.evaluate('true').then(() => false, saysClosed)) || page.isClosed();
    if (!(hasClosed && page.browser().connected)) throw error;
  }
}

/** The popup's page sits in a background tab, where only a scripted click reaches it. */
export const press = (page, selector) =>
  waitFor(page, selector).then(() => page.evaluate((css) => document.querySelector(css).click(), selector));
