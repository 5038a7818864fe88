/** The real `Screen`: windows, notices and badges on `browser.*`. What they show, and when, is decided in `../ui/`. */

import type { Tabs } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { optional } from '../../shared/async/optional.ts';
import { OPEN_PROMPT_COMMAND } from '../../shared/messages/notice.ts';
import { type BackgroundKind, type LeftoversRecord, listen } from '../runtime/index.ts';
import type { Screen } from '../ui/index.ts';
import { watchAttention } from './attention.ts';
import type { Translate } from './cards.ts';
import { createDialogWindows } from './dialog-window.ts';
import { openNotice } from './notice.ts';
import { openWebPage } from './open-window.ts';
import { openProviderWindow } from './provider-window.ts';

export type { Translate };

async function findShortcut(): Promise<string> {
  const commands = await optional(() => browser.commands.getAll());
  return commands?.find(({ name }) => name === OPEN_PROMPT_COMMAND)?.shortcut ?? '';
}

async function isTabActive(tabId: number): Promise<boolean> {
  const { active, windowId = -1 } = (await browser.tabs.get(tabId).catch(ignore)) ?? {};
  return active === true && (await browser.windows.get(windowId).catch(ignore))?.state !== 'minimized';
}

export function createScreen(kind: BackgroundKind, leftovers: LeftoversRecord, translate: Translate) {
  const openLink = (tab: Tabs.Tab, url: string) => void openWebPage(kind, tab, url).catch(ignore);
  const { openDialog, connectDialog } = createDialogWindows(openLink);
  const screen: Screen = {
    openNotice: (tabId, onEvent) => openNotice(tabId, onEvent, translate),
    openDialog,
    openProviderWindow: (tab, url) => openProviderWindow(kind, leftovers, tab, url),
    openLink,
    setBadge: leftovers.setBadge,
    findShortcut,
    activateTab: (tabId) => void browser.tabs.update(tabId, { active: true }).catch(ignore),
    isTabActive,
    watchNavigations: (id, onNavigated) =>
      listen(
        browser.webNavigation.onCommitted,
        ({ tabId, frameId, url }) => tabId === id && frameId === 0 && onNavigated(url),
      ),
    watchAttention,
  };
  return { screen, connectDialog };
}
