import type { Tabs, Windows } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { ignore } from '../../async/ignore.ts';
import { Failure } from '../../diagnostics/failures.ts';
import { IS_INCOGNITO_BACKGROUND, isInOwnProfile } from '../runtime/index.ts';
import { webPageOptions } from './by-browser.ts';

/** Below the tabs and the address bar, so that the badge stays in sight. */
const TOOLBAR_HEIGHT = 112;
const MARGIN = 16;
/** For a window's frame and shadow. */
const SIZE_TOLERANCE = 100;

interface Placement {
  width: number;
  height: number;
  at: 'corner' | 'centre';
}

async function position(tab: Tabs.Tab, { width, height, at }: Placement) {
  const current = await browser.tabs.get(tab.id ?? -1).catch(() => tab);
  const parent = await browser.windows.get(current.windowId ?? -1).catch(ignore);
  const { left = 0, top = 0, width: outerWidth, height: outerHeight } = parent ?? {};
  if (!outerWidth || !outerHeight) return {};
  if (at === 'corner') return { left: left + Math.max(0, outerWidth - width - MARGIN), top: top + TOOLBAR_HEIGHT };
  return {
    left: left + Math.max(0, Math.round((outerWidth - width) / 2)),
    top: top + Math.max(0, Math.round((outerHeight - height) / 3)),
  };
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
  // Chromium's --window-size applies to every new window. A window manager that overrules us will do so again.
  const isOversized = opened.state === 'normal' && (opened.width ?? 0) > size.width + SIZE_TOLERANCE;
  if (isOversized && opened.id !== undefined) void browser.windows.update(opened.id, bounds).catch(ignore);
  return opened;
}

const WEB_PAGE: Placement = { width: 540, height: 700, at: 'centre' };

/** The window starts empty, so that nothing loads before its profile is known. */
async function openIncognitoPage(tab: Tabs.Tab, url: string): Promise<number | undefined> {
  const opened = await openWindow(tab, WEB_PAGE, { url: 'about:blank', type: 'normal', focused: true }).catch(ignore);
  const blankId = opened?.tabs?.[0]?.id;
  try {
    if (!(await isInOwnProfile({ id: blankId, incognito: true }))) {
      throw new Failure('profile-out-of-reach', 'No window can be opened in it.');
    }
    // A tab of its own, since script may not close one that has a history.
    return (await browser.tabs.create({ windowId: opened?.id, url })).id;
  } finally {
    if (blankId !== undefined) void browser.tabs.remove(blankId).catch(ignore);
  }
}

/**
 * Opens a web page with the cookies of `tab`, in a normal window, because popups have no address bar.
 * Resolves to the id of its tab.
 */
export async function openWebPage(tab: Tabs.Tab, url: string, allowScriptsToClose = false) {
  if (IS_INCOGNITO_BACKGROUND) return openIncognitoPage(tab, url);
  const options = { url, type: 'normal' as const, focused: true, ...webPageOptions(tab, allowScriptsToClose) };
  return (await openWindow(tab, WEB_PAGE, options)).tabs?.[0]?.id;
}
