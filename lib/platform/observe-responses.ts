/** Sees the responses of every page, so it loads nothing heavy and leaves most of them at once. */
import type { HeaderList } from '../protocol/wire.ts';
import { recordDocumentPolicy } from './document-policies.ts';
import { IS_FIREFOX, ignore, isOwnUrl } from './extension.ts';
import { flushEvents, listenForFlushes } from './flush-events.ts';
import { onOwnResponse, toHeaderList } from './raw-headers.ts';
import { listenForResponses, type ResponseDetails } from './response-listeners.ts';

const LOGIN_HEADER = /^(set-login|clear-site-data|(idp-)?signin-status)$/;

/** Settles once it has taken the response, which it must do in the order of the calls. */
type Apply = (details: ResponseDetails, loginHeaders: HeaderList) => Promise<void>;

let handingOver: Promise<unknown> | undefined;

/** Settles once every response that the browser has had so far has been recorded or handed over. */
export const responsesDelivered = () => flushEvents().then(() => handingOver);

export function observeResponses(apply: Apply): void {
  listenForResponses((details) => {
    if (details.tabId === -1 && isOwnUrl(details.initiator ?? details.originUrl)) {
      return IS_FIREFOX ? onOwnResponse(details) : undefined;
    }
    const headers = toHeaderList(details.responseHeaders);
    recordDocumentPolicy(details, headers);
    const loginHeaders = headers.filter(([name]) => LOGIN_HEADER.test(name));
    if (loginHeaders.length > 0) handingOver = apply(details, loginHeaders).catch(ignore);
  });
  listenForFlushes();
}
