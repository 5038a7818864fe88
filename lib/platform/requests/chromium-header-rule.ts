/** Chromium has no blocking listeners, so each request gets a session rule that sets its headers. */
import type { WebRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { createLease } from '../../shared/async/lease.ts';
import type { Answer } from '../../shared/protocol/responses.ts';
import { header, type WireRequest } from '../../shared/protocol/wire.ts';
import { isOwnRequest } from '../runtime/index.ts';
import type { Rule, SessionRules } from './chromium-session-rules.ts';
import { FORBIDDEN_HEADERS, LINGER_MS, mark, OWN_REQUESTS } from './exchange.ts';

/** The response header by which a rule shows that it has applied. */
export const PROOF = 'fedcm-mediator-rule';

/** Chromium would remember these. It ignores cookies and `Clear-Site-Data` in a fetch without credentials. */
const DROPPED_RESPONSE_HEADERS = ['Strict-Transport-Security', 'Alt-Svc'];

const change = (header: string, value?: string) =>
  value ? { header, operation: 'set' as const, value } : { header, operation: 'remove' as const };

/** Matches only the marked URL, fetched by this extension. */
const conditionFor = (marked: WireRequest): Rule['condition'] => ({
  urlFilter: `|${marked.url}|`,
  isUrlFilterCaseSensitive: true,
  initiatorDomains: [location.host],
  tabIds: [-1],
  resourceTypes: ['xmlhttprequest'],
});

function actionFor({ cookies, headers }: WireRequest, secret: string): Rule['action'] {
  const requestHeaders = FORBIDDEN_HEADERS.map((name) => change(name, headers[name]));
  const responseHeaders = [
    ...DROPPED_RESPONSE_HEADERS.map((name) => change(name)),
    ...(cookies === 'none' ? [] : [change('Set-Cookie'), change(PROOF, secret)]),
  ];
  return { type: 'modifyHeaders', requestHeaders, responseHeaders };
}

type SendMarked<Result> = (marked: WireRequest, hasRuleApplied: (answer: Answer) => boolean) => Promise<Result>;

/**
 * Chromium matches rules once, as a request starts, and keeps the outcome for its headers and its answer's. So a
 * rule, which may hold cookies, is released at that moment and does not wait for a slow server.
 */
export function createHeaderRules(rules: SessionRules) {
  /** By the fragment that marks the request. */
  const releases = new Map<string, () => void>();

  function onStart(details: WebRequest.OnBeforeRequestDetailsType): undefined {
    if (isOwnRequest(details)) releases.get(new URL(details.url).hash)?.();
  }
  const withListener = createLease(
    () => browser.webRequest.onBeforeRequest.addListener(onStart, OWN_REQUESTS),
    () => browser.webRequest.onBeforeRequest.removeListener(onStart),
    LINGER_MS,
  );

  /** `addsCookies` is for a fetch with credentials, to which Chromium adds cookies that must never go out. */
  return <Result>(request: WireRequest, send: SendMarked<Result>, addsCookies = false): Promise<Result> => {
    const { marked, secret } = mark(request);
    const condition = conditionFor(marked);
    const run = () =>
      rules.withRule({ condition, action: actionFor(request, secret), priority: 2 }, (release) => {
        releases.set(`#${secret}`, release);
        return send(marked, (answer) => 'headers' in answer && header(answer, PROOF) === secret);
      });
    // This one stays to the end, in case a later Chromium matches rules again when it answers a challenge.
    const noCookies = { condition, action: actionFor({ ...request, headers: {} }, secret), priority: 1 };
    return withListener(() => (addsCookies ? rules.withRule(noCookies, run) : run())).finally(() =>
      releases.delete(`#${secret}`),
    );
  };
}
