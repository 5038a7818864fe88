import type { Tabs, Windows } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { Failure } from '../../shared/diagnostics/failures.ts';
import { type BackgroundKind, IS_FIREFOX, isInOwnProfile } from '../runtime/index.ts';
import { type Placement, positionOf } from './placement.ts';

/** For a window's frame and shadow. */
const SIZE_TOLERANCE = 100;

async function position(tab: Tabs.Tab, placement: Placement) {
  const current = await browser.tabs.get(tab.id ?? -1).catch(() => tab);
  return positionOf(placement, {
    parent: await browser.windows.get(current.windowId ?? -1).catch(ignore),
    isRightToLeft: browser.i18n.getMessage('language_direction') === 'rtl',
    isMac: navigator.platform.startsWith('Mac'),
  });
}

/** Opens a window over that of `tab`, private if the tab is. */
export async function openWindow(tab: Tabs.Tab, placement: Placement, options: Windows.CreateCreateDataType) {
  // Left to itself, a new window may be maximised like its parent.
  const size = { width: placement.width, height: placement.height, state: 'normal' as const };
  const bounds = { ...size, ...(await position(tab, placement)) };
  const create = (where = {}) => browser.windows.create({ ...options, incognito: tab.incognito, ...where });
  // Chromium refuses bounds that are mostly off screen.
  const opened = await create(bounds)
    .catch(() => create(size))
    .catch(() => create());
  // Chromium's --window-size overrides the size of every new window, so the size is set again. Only once: if it
  // was a window manager that overruled us, it would do so each time.
  const isOversized = opened.state === 'normal' && (opened.width ?? 0) > size.width + SIZE_TOLERANCE;
  if (isOversized && opened.id !== undefined) void browser.windows.update(opened.id, bounds).catch(ignore);
  return opened;
}

/** Brings a window to the front, if it still exists. */
export async function raiseWindow(id: number | undefined, beforeRaising?: () => void): Promise<void> {
  const window = id === undefined ? undefined : await browser.windows.get(id).catch(ignore);
  if (id === undefined || !window) return;
  beforeRaising?.();
  const restored = window.state === 'minimized' ? { state: 'normal' as const } : {};
  await browser.windows.update(id, { focused: true, ...restored }).catch(ignore);
}

const WEB_PAGE: Placement = { width: 540, height: 700, at: 'centre' };

/**
 * Chromium may open an incognito window in another off-the-record profile than ours, such as that of Brave's Tor
 * windows. So the window starts empty, and the page loads only once we know that it is in ours.
 */
async function openIncognitoPage(tab: Tabs.Tab, url: string): Promise<number | undefined> {
  const opened = await openWindow(tab, WEB_PAGE, { url: 'about:blank', type: 'normal', focused: true }).catch(ignore);
  const blankId = opened?.tabs?.[0]?.id;
  try {
    if (!(await isInOwnProfile('incognito', { id: blankId, incognito: true }))) {
      throw new Failure('profile-out-of-reach', 'No window can be opened in it.');
    }
    // A new tab, since a page may not call `window.close()` in one that has a history.
    return (await browser.tabs.create({ windowId: opened?.id, url })).id;
  } finally {
    if (blankId !== undefined) void browser.tabs.remove(blankId).catch(ignore);
  }
}

/** Firefox must be told the container, which a private window cannot have, and that the page may close its window. */
function firefoxOptions(tab: Tabs.Tab, allowScriptsToClose: boolean) {
  if (!IS_FIREFOX) return {};
  return tab.incognito ? { allowScriptsToClose } : { allowScriptsToClose, cookieStoreId: tab.cookieStoreId };
}

/**
 * Opens a web page with the cookies of `tab`, in a normal window, because popups have no address bar.
 * Resolves to the id of its tab.
 */
export async function openWebPage(kind: BackgroundKind, tab: Tabs.Tab, url: string, allowScriptsToClose = false) {
  if (!IS_FIREFOX && kind === 'incognito') return openIncognitoPage(tab, url);
  const options = { url, type: 'normal' as const, focused: true, ...firefoxOptions(tab, allowScriptsToClose) };
  return (await openWindow(tab, WEB_PAGE, options)).tabs?.[0]?.id;
}
