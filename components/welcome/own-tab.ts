import { browser } from 'wxt/browser';
import { optional } from '../../lib/shared/async/optional.ts';
import { AUTOMATION_PAGE } from '../../lib/shared/messages/ports.ts';

async function withOwnTab(act: (tabId: number) => Promise<unknown>): Promise<void> {
  const tab = await browser.tabs.getCurrent();
  if (tab?.id !== undefined) await act(tab.id);
}

export const closeTab = () => withOwnTab((id) => browser.tabs.remove(id));

/**
 * After an installation the welcome tab opens in the background. It comes to the front for a person, and closes itself
 * under automation, where it would get in a test's way.
 */
export async function comeForwardOrLeave(): Promise<void> {
  if (location.hash !== '#installed') return;
  history.replaceState(null, '', location.pathname);
  const documentUrls = [location.origin + AUTOMATION_PAGE];
  const isAutomated =
    navigator.webdriver || (await optional(() => browser.runtime.getContexts({ documentUrls })))?.length;
  await (isAutomated ? closeTab() : withOwnTab((id) => browser.tabs.update(id, { active: true })));
}
