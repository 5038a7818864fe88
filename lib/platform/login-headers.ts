import { browser } from 'wxt/browser';
import { delay, within } from '../async/timers.ts';
import { processClearSiteData, processLoginHeader } from '../mediator/login-status.ts';
import { isSameSite } from '../policy/sites.ts';
import { clearsCookies } from '../protocol/login-headers.ts';
import type { HeaderList } from '../protocol/wire.ts';
import { EXCUSE_LIFETIME } from '../state/markers.ts';
import { ignore } from './extension.ts';
import { findFrameOrigins } from './frames.ts';
import { logOnce } from './log.ts';
import type { ResponseDetails } from './response-listeners.ts';
import { getProfile, profileIdOf, settingsStore } from './stores.ts';

const COMMIT_WAIT_MS = 300;
/** Every call waits for the responses before it, so a frame that hangs must not hold one up for long. */
const FRAME_WAIT_MS = 2000;

async function findClients(details: ResponseDetails): Promise<string[] | undefined> {
  const { type, tabId, frameId, parentFrameId } = details;
  if (Reflect.get(details, 'frameType') === 'fenced_frame') return undefined;
  if (type === 'main_frame') return [];
  const initiator = URL.parse(details.initiator ?? details.originUrl ?? '')?.origin;
  if (!initiator) return undefined;
  if (tabId === -1) {
    // A service worker's fetch stands in for its page's. It counts while that site is open as a page,
    // which the tab may show only once this very response has arrived.
    const isOpen = async () =>
      (await browser.tabs.query({})).some(
        (tab) => profileIdOf(tab) === profileIdOf(details) && isSameSite(tab.url ?? '', initiator),
      );
    return (await isOpen()) || (await delay(COMMIT_WAIT_MS).then(isOpen)) ? [initiator] : undefined;
  }
  const ancestors = frameId === 0 ? [] : await within(FRAME_WAIT_MS, findFrameOrigins(tabId, parentFrameId));
  return ancestors && [...ancestors, initiator];
}

export async function applyLoginHeaders(details: ResponseDetails, headers: HeaderList, turn: Promise<unknown>) {
  const finding = findClients(details).catch(ignore);
  await turn;
  const url = new URL(details.url);
  const profile = getProfile(profileIdOf(details));
  // As in Chromium, a provider that clears its own cookies keeps its connections, and an RP does not.
  const isProviderClearing = clearsCookies(headers) && (await profile.getLoginStatus(url.origin));
  if (isProviderClearing && (await profile.expectSiteToClearCookies(url.origin))) {
    for (const ms of [500, EXCUSE_LIFETIME]) setTimeout(() => profile.refresh().catch(ignore), ms);
  }
  const [clients, settings] = await Promise.all([finding, settingsStore.read(), profile.refresh()]);
  const source = { api: 'header', origin: url.origin, topOrigin: clients?.[0] ?? url.origin };
  const env = { profile, settings, log: logOnce.bind(undefined, profile.id, source) };
  await processClearSiteData({ url, headers, clients }, env);
  await processLoginHeader({ url, headers, clients }, env);
}
