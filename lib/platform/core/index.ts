/** `core.js`: all that the background does besides watching responses. This file gives it the real browser. */
import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { coreStartKey } from '../../shared/messages/panel.ts';
import { createCallers } from '../callers/index.ts';
import { cookieApi } from '../cookies/index.ts';
import { createChromiumExchange, createFirefoxExchange } from '../requests/index.ts';
import type { Watcher } from '../responses/index.ts';
import {
  type BackgroundKind,
  clock,
  createIsScripted,
  createKeepAwake,
  createSiteAccess,
  IS_FIREFOX,
  type Leftovers,
  readBackgroundKind,
  recordLeftovers,
  sessionAreaOf,
} from '../runtime/index.ts';
import { createScreen, type Translate } from '../screen/index.ts';
import { createCore } from './create-core.ts';
import { mirrorSettings } from './mirror-settings.ts';

async function tellPanelsOfStart(kind: BackgroundKind): Promise<void> {
  const key = coreStartKey(kind === 'incognito');
  await browser.storage.session.set({ [key]: Date.now() });
  await browser.storage.session.remove(key);
}

export function startCore(watcher: Watcher, translate: Translate) {
  const kind = readBackgroundKind();
  const { local } = browser.storage;
  const session = sessionAreaOf(kind);
  const siteAccess = createSiteAccess();
  const leftovers = recordLeftovers(session);
  const { screen, connectDialog } = createScreen(kind, leftovers, translate);
  const core = createCore({
    kind,
    local,
    session,
    cookieApi,
    exchange: IS_FIREFOX ? createFirefoxExchange() : createChromiumExchange(kind),
    siteAccess,
    watcher,
    callers: createCallers(kind, watcher, siteAccess),
    screen,
    clock,
    keepAwake: createKeepAwake(),
    isScripted: createIsScripted(),
    getTab: (tabId) => browser.tabs.get(tabId),
    mirrorSettings: (settings) => mirrorSettings(settings, siteAccess),
  });

  tellPanelsOfStart(kind).catch(ignore);

  async function onFirstStart(): Promise<void> {
    // Content scripts have no use for stored state, and a compromised page's process should not get it.
    await Promise.resolve(local.setAccessLevel?.({ accessLevel: 'TRUSTED_CONTEXTS' })).catch(ignore);
    // If the browser closed while we listened for cookies, Chromium would go on waking us for each one that changes.
    if (!IS_FIREFOX) cookieApi.onRemoved('', ignore)();
    await core.applySettings();
  }

  return {
    ...core,
    connectDialog,
    /** Tidies up after the last background. `left` is undefined if there was none since the browser started. */
    async takeOver(left: Leftovers | undefined): Promise<void> {
      leftovers.clear(left);
      if (!left) await onFirstStart();
    },
  };
}

export type Core = ReturnType<typeof startCore>;

declare global {
  /** Set by `core.js`, for `background.js` to call. */
  var startFedcmCore: (watcher: Watcher) => Core;
}
