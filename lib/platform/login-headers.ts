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

const COMMIT_WAIT_MS = 300;

async function findClients(details: ResponseDetails): Promise<string[] | undefined> {
  const { type, tabId, frameId, parentFrameId } = details;
  if (Reflect.get(details, 'frameType') === 'fenced_frame') return undefined;
  if (type === 'main_frame') return [];
  const initiator = URL.parse(details.initiator ?? details.originUrl ?? '')?.origin;
  if (!initiator) return undefined;
  if (tabId === -1) {
    // A service worker's fetch stands in for its page's. It counts while that site is open as a page,
    // which the tab may show only once this very response has arrived.
    const isOpen = async () => (await browser.tabs.query({})).some(({ url = '' }) => isSameSite(url, initiator));
    const counts =
      (await isOpen()) || (await new Promise((resolve) => setTimeout(resolve, COMMIT_WAIT_MS)).then(isOpen));
    return counts ? [initiator] : undefined;
  }
  return frameId === 0 ? [initiator] : [...(await findFrameOrigins(tabId, parentFrameId)), initiator];
}

export async function applyLoginHeaders(details: ResponseDetails, headers: HeaderList): Promise<void> {
  const url = new URL(details.url);
  const profile = getProfile(profileIdOf(details));
  // As in Chromium, a provider that clears its own cookies keeps its connections, and an RP does not.
  const isProviderClearing = clearsCookies(headers) && (await profile.getLoginStatus(url.origin));
  if (isProviderClearing && (await profile.expectSiteToClearCookies(url.origin))) {
    for (const delay of [500, EXCUSE_LIFETIME]) setTimeout(() => profile.refresh().catch(ignore), delay);
  }
  const [clients, settings] = await Promise.all([findClients(details), settingsStore.read(), profile.refresh()]);
  const source = { api: 'header', origin: url.origin, topOrigin: clients?.[0] ?? url.origin };
  const env = { profile, settings, log: logOnce.bind(undefined, profile.id, source) };
  await processClearSiteData({ url, headers, clients }, env);
  await processLoginHeader({ url, headers, clients }, env);
}
