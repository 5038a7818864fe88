/** Sees the responses of every page, so it loads nothing heavy and leaves most of them at once. */
import { ignore } from '../../async/ignore.ts';
import type { HeaderList } from '../../protocol/wire.ts';
import { isOwnRequest, toHeaderList } from '../runtime/index.ts';
import { flushEvents } from './by-browser.ts';
import { findDocumentPolicy, recordDocumentPolicy } from './document-policies.ts';
import { listenForResponses, type ResponseDetails } from './listeners.ts';
import { noticingProviders } from './provider-sites.ts';

const LOGIN_HEADER = /^(set-login|clear-site-data|(idp-)?signin-status)$/;

/** Settles once it has taken the response, which it must do in the order of the calls. */
type Apply = (details: ResponseDetails, loginHeaders: HeaderList) => Promise<void>;

/** Must be called as the background starts. Returns what the core may ask of it. */
export function watchResponses(apply: Apply) {
  let handingOver: Promise<unknown> | undefined;
  listenForResponses((details) => {
    if (isOwnRequest(details)) return;
    const headers = toHeaderList(details.responseHeaders);
    recordDocumentPolicy(details, headers);
    const loginHeaders = headers.filter(([name]) => LOGIN_HEADER.test(name));
    if (loginHeaders.length > 0) handingOver = apply(details, loginHeaders).catch(ignore);
  });
  return {
    /** Settles once every response that the browser has had so far has been recorded or handed over. */
    delivered: () => flushEvents().then(() => handingOver),
    findDocumentPolicy,
    noticingProviders,
  };
}
