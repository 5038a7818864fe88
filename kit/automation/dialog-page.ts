import { poll } from '../../lib/shared/async/poll.ts';
import type { OpenDialog } from '../../lib/shared/messages/control.ts';
import { type Adapter, EXTENSION_API, type ExtensionPage } from './adapter.ts';
import type { ToolErrors } from './tool-errors.ts';

const WINDOW_ID = `location.pathname === '/dialog.html' && ${EXTENSION_API}.tabs.getCurrent().then((tab) => tab.windowId)`;

/** The page that shows this very view of the dialog. Undefined if there is none yet, or none any more. */
export async function findDialogPage(adapter: Adapter, { windowId, serial }: OpenDialog, errors: ToolErrors) {
  const shown = `document.querySelector('[data-serial="${serial}"]') !== null && (${WINDOW_ID})`;
  for (const page of await adapter.candidates()) {
    if ((await page.evaluate(shown).catch(errors.note)) === windowId) return page;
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

/** Release Firefox lets WebDriver BiDi send no input to an extension's page. */
const isRefusal = (error: unknown) => /input\.performActions.*unsupported operation/.test(String(error));

/**
 * Clicks as a person would. `missed` means that the control was not there, and `refused` that the browser lets no tool
 * click it. Any other error of the tool is thrown, unless the page has gone.
 */
export async function clickControl(
  page: ExtensionPage,
  serial: number,
  [selector, index = 0]: [string, number?],
  { hasEffect, errors }: { hasEffect(): Promise<boolean>; errors: ToolErrors },
): Promise<'done' | 'no-effect' | 'missed' | 'refused'> {
  const centre = (await page.evaluate(locate(serial, selector, index)).catch(errors.note)) as [number, number] | null;
  if (!centre) return 'missed';
  // The window may close before the browser acknowledges the click, and the tool then fails or never answers.
  let failure: { error: unknown } | undefined;
  const clicked = page.click(...centre).catch((error) => {
    failure = { error };
  });
  const outcome = await poll(2000, async () => {
    if (isRefusal(failure?.error)) return 'refused';
    return (await hasEffect()) ? 'done' : undefined;
  });
  if (outcome) return outcome;
  await clicked;
  if (await hasEffect()) return 'done';
  if (isRefusal(failure?.error)) return 'refused';
  if (failure && (await page.evaluate('true').catch(errors.note))) throw failure.error;
  return 'no-effect';
}
