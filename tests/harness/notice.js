import { vi } from 'vitest';

/** The notice's frame, which automation can list although the page cannot. */
export async function noticeFrame(page) {
  for (const frame of page.mainFrame().childFrames())
    if (await frame.evaluate(() => frameElement?.title === 'FedCM Mediator').catch(() => false)) return frame;
}

/** What a screen reader is given. Undefined while no card is drawn. */
export async function noticeLabels(page) {
  const read = () =>
    [...document.querySelectorAll('[role=alert] > *')].map(
      (part) => `${part.role ?? part.localName}: ${part.ariaLabel}`,
    );
  const labels = await (await noticeFrame(page))?.evaluate(read).catch(() => []);
  return labels?.length > 0 ? labels : undefined;
}

export const waitForNotice = (page) => vi.waitUntil(() => noticeLabels(page), { timeout: 20_000, interval: 40 });

export const hasBox = (page) => page.evaluate(() => document.querySelector('html > div') !== null);

export async function pointAtNotice(page) {
  const x = (await page.evaluate('document.documentElement.clientWidth')) - 200;
  await page.mouse.move(x - 4, 38);
  await page.mouse.move(x, 40);
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  return [x, 40];
}
