/** The settings, and the parts of the browser that mirror them: content scripts and the toolbar button. */
import type { Scripting } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { createQueue } from '../../async/queue.ts';
import { isRelaxed, type Settings } from '../../settings/settings.ts';
import { createSettingsStore } from '../../state/settings-store.ts';
import { ALL_SITES, hasAllSites, matchPattern } from '../runtime/index.ts';

export const settingsStore = createSettingsStore(browser.storage.local);

const queue = createQueue();

async function registerFlagScripts(settings: Settings): Promise<void> {
  const matches = {
    'flag-off': [...new Set(settings.disabledOrigins.map(matchPattern))],
    'flag-as-chrome': [...new Set(settings.asChrome.map(matchPattern))],
    'flag-native': settings.mediate === 'fallback' ? [ALL_SITES] : [],
    'flag-earlier-drafts': settings.earlierDrafts ? [ALL_SITES] : [],
    'flag-proposals': settings.proposals ? [ALL_SITES] : [],
  };
  const registered = await browser.scripting.getRegisteredContentScripts();
  for (const [id, patterns] of Object.entries(matches)) {
    const before = registered.find((script) => script.id === id);
    if (String(before?.matches?.toSorted() ?? []) === String(patterns.toSorted())) continue;
    const script: Scripting.RegisteredContentScript = {
      id,
      js: [`${id}.js`],
      matches: patterns,
      runAt: 'document_start',
      world: id === 'flag-as-chrome' ? 'MAIN' : 'ISOLATED',
      allFrames: true,
      matchOriginAsFallback: true,
    };
    if (patterns.length === 0) await browser.scripting.unregisterContentScripts({ ids: [id] });
    else if (before) await browser.scripting.updateContentScripts([script]);
    else await browser.scripting.registerContentScripts([script]);
  }
}

async function updateToolbar(settings: Settings): Promise<void> {
  const permitted = await hasAllSites();
  const normal = isRelaxed(settings)
    ? { text: 'DEV', color: '#9a5b00', title: 'toolbar_relaxed' }
    : { text: '', color: '#ffd35c', title: 'name' };
  const { text, color, title } = permitted ? normal : { text: '!', color: '#b3261e', title: 'toolbar_noPermission' };
  await Promise.all([
    browser.action.setBadgeText({ text }),
    browser.action.setBadgeBackgroundColor({ color }),
    browser.action.setTitle({ title: browser.i18n.getMessage(title) }),
  ]);
}

export const applySettings = () =>
  queue(async () => {
    const settings = await settingsStore.read();
    await Promise.all([registerFlagScripts(settings), updateToolbar(settings)]);
  });
