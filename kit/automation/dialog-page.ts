import { poll } from '../../lib/async/poll.ts';
import type { OpenDialog } from '../../lib/messages/control.ts';
import { type Adapter, EXTENSION_API, type ExtensionPage } from './adapter.ts';

const WINDOW_ID = `location.pathname === '/dialog.html' && ${EXTENSION_API}.tabs.getCurrent().then((tab) => tab.windowId)`;

/** The page that shows this very view of the dialog. Undefined if there is none yet, or none any more. */
export async function findDialogPage(adapter: Adapter, { windowId, serial }: OpenDialog) {
  const shown = `document.querySelector('[data-serial="${serial}"]') !== null && (${WINDOW_ID})`;
  for (const page of await adapter.candidates()) {
    if ((await page.evaluate(shown).catch(() => undefined)) === windowId) return page;
  }
  return undefined;
}

export const READ_TITLE = `({
  title: document.querySelector('h1').textContent,
  subtitle: document.querySelector('.subtitle')?.textContent,
})`;

/** Waits in the page until the control takes input and has stopped moving, then gives its centre. */
const locate = (serial: number, selector: string, index: number) => `(async () => {
  let last;
  for (let tries = 0; tries < 100; tries++) {
    const control = document.querySelector('[data-serial="${serial}"]')?.querySelectorAll(${JSON.stringify(selector)})[${index}];
    if (!control) return null;
    control.scrollIntoView({ block: 'nearest' });
    const { x, y, width, height } = control.getBoundingClientRect();
    const centre = [Math.round(x + width / 2), Math.round(y + height / 2)];
    const place = String([centre, innerHeight]);
    if (place === last && control.getAttribute('aria-disabled') !== 'true') return centre;
    last = place;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  return null;
})()`;

/** Clicks as a person would, and resolves to whether `hasEffect` came true. Undefined if it could not click. */
export async function clickControl(
  page: ExtensionPage,
  serial: number,
  [selector, index = 0]: [string, number?],
  hasEffect: () => Promise<boolean>,
): Promise<boolean | undefined> {
  const centre = (await page.evaluate(locate(serial, selector, index)).catch(() => null)) as [number, number] | null;
  if (!centre) return undefined;
  // The window may close before the browser acknowledges the click.
  const clicked = page.click(...centre).catch(() => {});
  const done = await poll(2000, async () => (await hasEffect()) || undefined);
  if (!done) await clicked;
  return done === true || hasEffect();
}
