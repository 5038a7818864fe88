import { setTimeout as sleep } from 'node:timers/promises';
import { AUTOMATION_PAGE } from '../../lib/messages/ports.ts';

/** One of the extension's own pages, as some automation library reaches it. */
export interface ExtensionPage {
  /** Awaits the expression's value. */
  evaluate(expression: string): Promise<unknown>;
  /** A real click, at a point of the viewport. */
  click(x: number, y: number): Promise<void>;
}

export interface Adapter {
  /** The page that carries commands to the background. */
  control: ExtensionPage;
  /** The pages that may be dialogs. Never a web page, where evaluated script would grant user activation. */
  candidates(): Promise<ExtensionPage[]>;
  close(): Promise<void>;
}

export const CONTROL_PAGE = AUTOMATION_PAGE;
export const EXTENSION_API = '(globalThis.browser ?? chrome)';

/** The first value that is not undefined, or undefined when the time is up. */
export async function poll<Value>(timeout: number, attempt: () => Promise<Value | undefined>) {
  const deadline = Date.now() + timeout;
  for (;;) {
    const value = await attempt();
    if (value !== undefined || Date.now() >= deadline) return value;
    await sleep(25);
  }
}

/**
 * Passive prompts open only for the active tab, so the control page hands that role back. The welcome tab may
 * have taken it, if the script hides `navigator.webdriver`.
 */
const STEP_BACK = `(async () => {
  const { runtime, tabs } = ${EXTENSION_API};
  for (const { documentUrl, tabId } of await runtime.getContexts({ contextTypes: ['TAB'] }))
    if (documentUrl?.includes('/welcome.html')) await tabs.remove(tabId).catch(() => {});
  const own = await tabs.getCurrent();
  const others = await tabs.query({ windowId: own.windowId, active: false });
  const [previous] = others.sort((a, b) => b.lastAccessed - a.lastAccessed);
  if (own.active && previous) await tabs.update(previous.id, { active: true });
  return true;
})()`;

/** `navigate` is repeated while the page fails to load, since the extension may still be starting. */
export async function openControlPage(page: ExtensionPage, navigate: () => Promise<unknown>): Promise<void> {
  const arrive = () =>
    page.evaluate(`location.pathname === '${CONTROL_PAGE}' && ${STEP_BACK}`).then(
      (done) => done || undefined,
      () => undefined,
    );
  const opened = await poll(20_000, async () => {
    // Firefox fires no load event for an extension's page, so the navigation never settles.
    navigate().catch(() => {});
    return poll(2000, arrive);
  });
  if (!opened) throw new Error('FedCM Mediator is not loaded in this browser. Load it from extensionPath().');
}
