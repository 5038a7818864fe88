/** Sees the responses of every page, so it loads nothing heavy and leaves most of them at once. */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import type { HeaderList } from '../protocol/wire.ts';
import { recordDocumentPolicy } from './document-policies.ts';
import { ALL_SITES, IS_FIREFOX, ignore, isOwnUrl } from './extension.ts';
import { flushEvents, listenForFlushes } from './flush-events.ts';
import { onOwnResponse, toHeaderList } from './raw-headers.ts';

export type ResponseDetails = WebRequest.OnHeadersReceivedDetailsType;

const LOGIN_HEADER = /^(set-login|clear-site-data|(idp-)?signin-status)$/;

let inProgress: Promise<unknown> = Promise.resolve();

/** Settles once every response that the browser has had so far has taken effect. */
export const responsesApplied = () => flushEvents().then(() => inProgress);

export function observeResponses(apply: (details: ResponseDetails, headers: HeaderList) => Promise<void>): void {
  function onResponse(details: ResponseDetails): undefined {
    if (details.tabId === -1 && isOwnUrl(details.initiator ?? details.originUrl)) {
      return IS_FIREFOX ? onOwnResponse(details) : undefined;
    }
    const headers = toHeaderList(details.responseHeaders);
    recordDocumentPolicy(details, headers);
    if (headers.some(([name]) => LOGIN_HEADER.test(name))) {
      inProgress = inProgress.then(() => apply(details, headers)).catch(ignore);
    }
  }
  browser.webRequest.onHeadersReceived.addListener(onResponse, { urls: [ALL_SITES] }, ['responseHeaders']);
  listenForFlushes();
}
