/**
 * Chooses which responses we are told of, since each one slows its page. Images and their like are most
 * of them, and matter only for a `Set-Login`, so they are watched only on sites that have a login status.
 */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { delay } from '../../async/timers.ts';
import { ALL_SITES } from '../runtime/index.ts';
import { flushEvents, MAY_NARROW } from './by-browser.ts';
import { followProviderSites } from './provider-sites.ts';

export type ResponseDetails = WebRequest.OnHeadersReceivedDetailsType;
type Listener = (details: ResponseDetails) => undefined;

const ASSET_TYPES = new Set(['image', 'imageset', 'script', 'stylesheet', 'font', 'media']);
/** Past this, matching the patterns would cost more than it saves. */
const MAX_SITES = 500;
/** Events that are on their way to a listener are lost with it. */
const HANDOVER_MS = 100;

/** Returns the function that stops listening. */
function listen(listener: Listener, urls: string[], types: WebRequest.ResourceType[]): () => void {
  const own: Listener = (details) => listener(details);
  if (urls.length > 0) browser.webRequest.onHeadersReceived.addListener(own, { urls, types }, ['responseHeaders']);
  return () => browser.webRequest.onHeadersReceived.removeListener(own);
}

function patternsOf(sites: string[]): string[] {
  const isName = (site: string) => /^[\w.-]+$/.test(site) && !/^[\d.]+$/.test(site);
  const isAddress = (site: string) => /^[\d.]+$|^\[[\da-f:]+\]$/.test(site);
  if (sites.length > MAX_SITES) return [ALL_SITES];
  return sites.flatMap((site) => (isName(site) ? `*://*.${site}/*` : isAddress(site) ? `*://${site}/*` : []));
}

/** Must be called as the background starts. While two filters overlap, a response may be reported twice. */
export function listenForResponses(listener: Listener): void {
  const types = Object.values<WebRequest.ResourceType>(Reflect.get(browser.webRequest, 'ResourceType'));
  const assets = types.filter((type) => ASSET_TYPES.has(type));
  const others = types.filter((type) => !ASSET_TYPES.has(type));
  listen(listener, [ALL_SITES], others);
  let stop = listen(listener, [ALL_SITES], assets);
  if (!MAY_NARROW) return;
  followProviderSites((sites) => {
    const stopEarlier = stop;
    stop = listen(listener, patternsOf(sites), assets);
    void delay(HANDOVER_MS).then(flushEvents).then(stopEarlier);
  });
}
