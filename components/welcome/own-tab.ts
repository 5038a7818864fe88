import { browser } from 'wxt/browser';

async function withOwnTab(act: (tabId: number) => Promise<unknown>): Promise<void> {
  const tab = await browser.tabs.getCurrent();
  if (tab?.id !== undefined) await act(tab.id);
}

export const closeTab = () => withOwnTab((id) => browser.tabs.remove(id));

/** After an installation the tab opens in the background. It is for people, and not for scripts. */
export function comeForwardOrLeave(): void {
  if (location.hash !== '#installed') return;
  history.replaceState(null, '', location.pathname);
  void (navigator.webdriver ? closeTab() : withOwnTab((id) => browser.tabs.update(id, { active: true })));
}
