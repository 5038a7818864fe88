/** Brings the parts of the browser that depend on the settings into line: content scripts and the toolbar button. */

import type { Scripting } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { optional } from '../../shared/async/optional.ts';
import { isRelaxed, type Settings } from '../../shared/settings.ts';
import { ALL_SITES, matchPattern, type SiteAccess } from '../runtime/index.ts';

/**
 * The page script runs before a page's first script, and cannot wait for a message. So each setting that it needs
 * is a tiny content script, registered for the sites where the setting is on.
 */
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

async function updateToolbar(settings: Settings, { hasAllSites }: SiteAccess): Promise<void> {
  const permitted = await hasAllSites();
  const normal = isRelaxed(settings)
    ? { text: 'DEV', color: '#9a5b00', title: 'toolbar_relaxed' }
    : { text: '', color: '#ffd35c', title: 'name' };
  const { text, color, title } = permitted ? normal : { text: '!', color: '#b3261e', title: 'toolbar_noPermission' };
  await Promise.all([
    optional(() => browser.action.setBadgeText({ text })),
    optional(() => browser.action.setBadgeBackgroundColor({ color })),
    optional(() => browser.action.setTitle({ title: browser.i18n.getMessage(title) })),
  ]);
}

export async function mirrorSettings(settings: Settings, siteAccess: SiteAccess): Promise<void> {
  await Promise.all([registerFlagScripts(settings), updateToolbar(settings, siteAccess)]);
}
