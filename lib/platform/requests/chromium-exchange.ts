/** Chromium has no blocking listeners, so each request gets a session rule that sets its headers. */
import { browser } from 'wxt/browser';
import { asksForHttpAuthentication } from '../../shared/protocol/responses.ts';
import { header, type WireRequest } from '../../shared/protocol/wire.ts';
import { type BackgroundKind, listen } from '../runtime/index.ts';
import { createSessionRules, type Rule } from './chromium-session-rules.ts';
import { createOwnRequests, type Exchange, FORBIDDEN_HEADERS, OWN_REQUESTS, type OwnRequest } from './own-requests.ts';

/** The response header by which a rule shows that it has applied. */
const PROOF = 'fedcm-mediator-rule';
/** Chromium would remember these. It ignores cookies and `Clear-Site-Data` in a fetch without credentials. */
const DROPPED_RESPONSE_HEADERS = ['Strict-Transport-Security', 'Alt-Svc'];

const change = (header: string, value?: string) =>
  value ? { header, operation: 'set' as const, value } : { header, operation: 'remove' as const };

/** Matches only the marked URL, fetched by this extension. */
function ruleFor({ url, secret, request }: OwnRequest, headers: WireRequest['headers']): Omit<Rule, 'id'> {
  const requestHeaders = FORBIDDEN_HEADERS.map((name) => change(name, headers[name]));
  const responseHeaders = DROPPED_RESPONSE_HEADERS.map((name) => change(name));
  if (request.cookies !== 'none') responseHeaders.push(change('Set-Cookie'), change(PROOF, secret));
  return {
    action: { type: 'modifyHeaders', requestHeaders, responseHeaders },
    condition: {
      urlFilter: `|${url}|`,
      isUrlFilterCaseSensitive: true,
      initiatorDomains: [location.host],
      tabIds: [-1],
      resourceTypes: ['xmlhttprequest'],
    },
  };
}

export function createChromiumExchange(kind: BackgroundKind): Exchange {
  const { withRule, removeLeftovers } = createSessionRules(browser.declarativeNetRequest, kind);
  void removeLeftovers();
  const { onBeforeRequest, onHeadersReceived } = browser.webRequest;
  const withOwnRequest = createOwnRequests((find) => [
    listen(onBeforeRequest, (details) => void find(details)?.started.resolve(), OWN_REQUESTS),
    // Only a listener with `extraHeaders` is shown `Set-Cookie`.
    listen(onHeadersReceived, (details) => find(details)?.noteHeaders(details), OWN_REQUESTS, [
      'responseHeaders',
      'extraHeaders',
    ]),
  ]);

  /** Chromium matches rules once, as a request starts. So a rule, which may hold cookies, is released at that moment. */
  const sendWithRule = (own: OwnRequest, signal: AbortSignal, init?: RequestInit) =>
    withRule({ ...ruleFor(own, own.request.headers), priority: 2 }, async (release) => {
      void own.started.promise.then(release);
      const { answer, rawHeaders } = await own.send(signal, init);
      if ('fault' in answer) return { answer, rawHeaders, isProven: false };
      const headers = answer.headers.filter(([name]) => name !== PROOF);
      return { answer: { ...answer, headers }, rawHeaders, isProven: header(answer, PROOF) === own.secret };
    });

  return async (request, signal) => {
    const first = await withOwnRequest(request, (own) => sendWithRule(own, signal));
    if (!first.isProven || request.withoutPassword || !asksForHttpAuthentication(first.answer)) return first;
    // Chromium sends the user's HTTP password only with credentials. It then adds Lax and Strict cookies too, unless our
    // rule replaces them. So we repeat only a request to which the rule is proven to apply. A second rule without
    // cookies stays to the end, in case a later Chromium matches rules again when it answers a challenge.
    return withOwnRequest(request, (own) =>
      withRule({ ...ruleFor(own, {}), priority: 1 }, () => sendWithRule(own, signal, { credentials: 'include' })),
    );
  };
}
