import { browser } from 'wxt/browser';
import { processClearSiteData, processLoginHeader } from '../mediator/login-status.ts';
import { isSameSite } from '../policy/sites.ts';
import { clearsCookies } from '../protocol/login-headers.ts';
import type { HeaderList } from '../protocol/wire.ts';
import { EXCUSE_LIFETIME } from '../state/markers.ts';
import { ignore } from './extension.ts';
import { findFrameOrigins } from './frames.ts';
import { logOnce } from './log.ts';
import type { ResponseDetails } from './observe-responses.ts';
import { getProfile, profileIdOf, settingsStore } from './stores.ts';

async function findClients(details: ResponseDetails): Promise<string[] | undefined> {
  const { type, tabId, frameId, parentFrameId } = details;
  if (Reflect.get(details, 'frameType') === 'fenced_frame') return undefined;
  if (type === 'main_frame') return [];
  const initiator = URL.parse(details.initiator ?? details.originUrl ?? '')?.origin;
  if (!initiator) return undefined;
  if (tabId === -1) {
    // A service worker's fetch stands in for its page's. It counts while that site is open as a page.
    const tabs = await browser.tabs.query({});
    return tabs.some(({ url = '' }) => isSameSite(url, initiator)) ? [initiator] : undefined;
  }
  return frameId === 0 ? [initiator] : [...(await findFrameOrigins(tabId, parentFrameId)), initiator];
}

export async function applyLoginHeaders(details: ResponseDetails, headers: HeaderList): Promise<void> {
  const url = new URL(details.url);
  const profile = getProfile(profileIdOf(details));
  if (clearsCookies(headers) && (await profile.expectSiteToClearCookies(url.origin))) {
    for (const delay of [500, EXCUSE_LIFETIME]) setTimeout(() => profile.refresh().catch(ignore), delay);
  }
  const [clients, settings] = await Promise.all([findClients(details), settingsStore.read(), profile.refresh()]);
  const source = { api: 'header', origin: url.origin, topOrigin: clients?.[0] ?? url.origin };
  const env = { profile, settings, log: logOnce.bind(undefined, profile.id, source) };
  await processClearSiteData({ url, headers, clients }, env);
  await processLoginHeader({ url, headers, clients }, env);
}
