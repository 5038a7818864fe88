/**
 * Chooses which responses we are told of, since each one slows its page. Images and their like are most
 * of them, and matter only for a `Set-Login`, so they are watched only on sites that have a login status.
 */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { delay } from '../../shared/async/timers.ts';
import { ALL_SITES, type BackgroundKind, IS_FIREFOX } from '../runtime/index.ts';
import { flushEvents } from './flush-events.ts';
import type { ProviderSites } from './provider-sites.ts';

export type ResponseDetails = WebRequest.OnHeadersReceivedDetailsType;
export type DocumentResponse = WebRequest.OnResponseStartedDetailsType;
type Listener = (details: ResponseDetails) => undefined;

const ASSET_TYPES: readonly string[] = ['image', 'imageset', 'script', 'stylesheet', 'font', 'media'];
/** Past this, matching the patterns would cost more than it saves. */
const MAX_SITES = 500;
/** A listener that is replaced stays this long, since removing it would lose the events on their way to it. */
const HANDOVER_MS = 100;

/** Returns the function that stops listening. */
function listen(listener: Listener, urls: string[], types: WebRequest.ResourceType[]): () => void {
  const own: Listener = (details) => listener(details);
  if (urls.length > 0) browser.webRequest.onHeadersReceived.addListener(own, { urls, types }, ['responseHeaders']);
  return () => browser.webRequest.onHeadersReceived.removeListener(own);
}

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

/**
 * Must be called as the background starts. This event comes only for the last response of a navigation, whatever its
 * status, and shows the headers as other extensions have left them.
 */
export function listenForDocuments(listener: (details: DocumentResponse) => void): void {
  const filter: WebRequest.RequestFilter = { urls: [ALL_SITES], types: ['main_frame', 'sub_frame', 'object'] };
  browser.webRequest.onResponseStarted.addListener(listener, filter, ['responseHeaders']);
}

interface ListenerParts {
  kind: BackgroundKind;
  followProviderSites(onChange: (sites: ProviderSites) => void): void;
}

/** Must be called as the background starts. While two filters overlap, a response may be reported twice. */
export function listenForResponses(listener: Listener, { kind, followProviderSites }: ListenerParts): void {
  const types = Object.values(browser.webRequest.ResourceType);
  const assets = types.filter((type) => ASSET_TYPES.includes(type));
  const others = types.filter((type) => !ASSET_TYPES.includes(type));
  listen(listener, [ALL_SITES], others);
  let stop = listen(listener, [ALL_SITES], assets);
  if (!mayNarrow(kind)) return;
  followProviderSites((sites) => {
    const stopEarlier = stop;
    stop = listen(listener, patternsOf(sites), assets);
    void delay(HANDOVER_MS).then(flushEvents).then(stopEarlier);
  });
}
