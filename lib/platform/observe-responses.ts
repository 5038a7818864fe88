/** Sees the responses of every page, so it loads nothing heavy and leaves most of them at once. */
import type { HeaderList } from '../protocol/wire.ts';
import { recordDocumentPolicy } from './document-policies.ts';
import { IS_FIREFOX, ignore, isOwnUrl } from './extension.ts';
import { flushEvents, listenForFlushes } from './flush-events.ts';
import { onOwnResponse, toHeaderList } from './raw-headers.ts';
import { listenForResponses, type ResponseDetails } from './response-listeners.ts';

const LOGIN_HEADER = /^(set-login|clear-site-data|(idp-)?signin-status)$/;

/** It must change nothing until `turn` resolves, so that responses take effect in the order they came. */
type Apply = (details: ResponseDetails, headers: HeaderList, turn: Promise<unknown>) => Promise<void>;

let inProgress: Promise<unknown> = Promise.resolve();

/** Settles once every response that the browser has had so far has taken effect. */
export const responsesApplied = () => flushEvents().then(() => inProgress);

export function observeResponses(apply: Apply): void {
  listenForResponses((details) => {
    if (details.tabId === -1 && isOwnUrl(details.initiator ?? details.originUrl)) {
      return IS_FIREFOX ? onOwnResponse(details) : undefined;
    }
    const headers = toHeaderList(details.responseHeaders);
    recordDocumentPolicy(details, headers);
    if (headers.some(([name]) => LOGIN_HEADER.test(name))) {
      inProgress = Promise.allSettled([inProgress, apply(details, headers, inProgress)]).then(ignore);
    }
  });
  listenForFlushes();
}
