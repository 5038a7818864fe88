/** Runs for the responses of every page, so it imports nothing heavy, and is done with most of them at once. */

import { browser } from 'wxt/browser';
import { ignore } from '../../shared/async/ignore.ts';
import { optional } from '../../shared/async/optional.ts';
import type { HeaderList } from '../../shared/protocol/wire.ts';
import type { StorageArea } from '../../state/records.ts';
import { ALL_SITES, type BackgroundKind, IS_FIREFOX, isOwnRequest, toHeaderList } from '../runtime/index.ts';
import { createDocumentPolicies } from './document-policies.ts';
import { createInheritedPolicies } from './inherited-policies.ts';
import { createLedgers, WORKERS } from './ledgers.ts';
import { flushEvents, listenForResponses, type ResponseDetails } from './listeners.ts';
import { createProviderSites } from './provider-sites.ts';
import { createProxies } from './proxies.ts';

const LOGIN_HEADER = /^(set-login|clear-site-data|(idp-)?signin-status)$/;

/**
 * Must be called as the background starts. Returns what the core may ask of it. `onLoginHeaders` settles once the core
 * has queued the headers, which it must do in the order of the calls.
 */
export function watchResponses(
  kind: BackgroundKind,
  session: StorageArea,
  onLoginHeaders: (details: ResponseDetails, loginHeaders: HeaderList) => Promise<void>,
) {
  const ledgers = createLedgers(session);
  const policies = createDocumentPolicies(kind, ledgers);
  const { findPolicies, onNewTab } = createInheritedPolicies(ledgers, policies);
  const providerSites = createProviderSites(kind, browser.storage.local, session);
  const proxies = IS_FIREFOX ? createProxies(kind, session) : undefined;
  let handingOver: Promise<unknown> | undefined;

  function onResponse(details: ResponseDetails): undefined {
    if (isOwnRequest(details)) return;
    proxies?.noteResponse(details);
    const headers = toHeaderList(details.responseHeaders);
    if (details.tabId === WORKERS) policies.recordForWorker(details, headers);
    const loginHeaders = headers.filter(([name]) => LOGIN_HEADER.test(name));
    if (loginHeaders.length > 0) handingOver = onLoginHeaders(details, loginHeaders).catch(ignore);
  }
  listenForResponses(onResponse, kind, providerSites);
  // This event comes only for a navigation's last response, and shows the headers as other extensions have left them.
  browser.webRequest.onResponseStarted.addListener(
    (details) => details.tabId !== WORKERS && policies.recordDocument(details, toHeaderList(details.responseHeaders)),
    { urls: [ALL_SITES], types: ['main_frame', 'sub_frame', 'object'] },
    ['responseHeaders'],
  );
  void optional(() => browser.webNavigation.onCreatedNavigationTarget.addListener(onNewTab));

  return {
    /** Settles once every response that the browser has had so far has been recorded, or queued in the core. */
    delivered: () => flushEvents().then(() => handingOver),
    findPolicies,
    forgetTab: ledgers.forgetTab,
    /** In Chromium, all tabs of a profile have the proxy of its background. */
    sharesProxy: proxies?.sharesProxy ?? (async () => true),
    noteKeys: providerSites.noteKeys,
  };
}

export type Watcher = ReturnType<typeof watchResponses>;
