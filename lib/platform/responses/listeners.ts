/**
 * Chooses which responses we are told of, since each one slows its page. Images and their like are most
 * of them, and matter only for a `Set-Login`, so they are watched only on sites that have a login status.
 */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { delay } from '../../shared/async/timers.ts';
import { ALL_SITES, type BackgroundKind, IS_FIREFOX, listen, probe } from '../runtime/index.ts';
import type { ProviderSites } from './provider-sites.ts';

export type ResponseDetails = WebRequest.OnHeadersReceivedDetailsType;
export type DocumentResponse = WebRequest.OnResponseStartedDetailsType;
type FollowedSites = { follow(onChange: (sites: ProviderSites) => void): void };
type Listener = (details: ResponseDetails) => undefined;

const ASSET_TYPES: readonly string[] = ['image', 'imageset', 'script', 'stylesheet', 'font', 'media'];
/** Past this, matching the patterns would cost more than it saves. */
const MAX_SITES = 500;
/** A listener that is replaced stays this long, since removing it would lose the events on their way to it. */
const HANDOVER_MS = 100;

/**
 * Settles once the `webRequest` events of all earlier responses have been delivered. Chromium sends each at once.
 * Firefox holds them back until it is idle, for up to 250 ms, so a page's call can overtake the headers of its own
 * document. But an event for a blocking listener is sent at once, after all that are waiting.
 */
export const flushEvents = async () => IS_FIREFOX && probe();

function patternsOf(sites: ProviderSites): string[] {
  const isName = (site: string) => /^[\w.-]+$/.test(site) && !/^[\d.]+$/.test(site);
  const isAddress = (site: string) => /^[\d.]+$|^\[[\da-f:]+\]$/.test(site);
  if (sites === 'all' || sites.length > MAX_SITES) return [ALL_SITES];
  return sites.flatMap((site) => (isName(site) ? `*://*.${site}/*` : isAddress(site) ? `*://${site}/*` : []));
}

/**
 * Whether the listener for all sites' assets may be replaced by one for a few sites. A listener that is added
 * after the start does not get the event that wakes the background. The one added at the start does, although
 * it was removed since; that is measured in Firefox, and in Chromium from 156 on. It is not measured
 * for Chromium's incognito background.
 */
const mayNarrow = (kind: BackgroundKind) =>
  IS_FIREFOX || (Number(/Chrome\/(\d+)/.exec(navigator.userAgent)?.[1]) >= 156 && kind !== 'incognito');

/** Must be called as the background starts. While two filters overlap, a response may be reported twice. */
export function listenForResponses(listener: Listener, kind: BackgroundKind, providerSites: FollowedSites): void {
  const types = Object.values(browser.webRequest.ResourceType);
  function listenTo(urls: string[], areAssets: boolean) {
    const filter = { urls, types: types.filter((type) => ASSET_TYPES.includes(type) === areAssets) };
    if (urls.length === 0) return undefined;
    return listen(browser.webRequest.onHeadersReceived, (details) => listener(details), filter, ['responseHeaders']);
  }
  listenTo([ALL_SITES], false);
  let stop = listenTo([ALL_SITES], true);
  if (!mayNarrow(kind)) return;
  providerSites.follow((sites) => {
    void delay(HANDOVER_MS).then(flushEvents).then(stop);
    stop = listenTo(patternsOf(sites), true);
  });
}
