/** Chromium has no blocking listeners, so each request gets a session rule that sets its headers. */
import type { Answer } from '../../protocol/responses.ts';
import { header, type WireRequest } from '../../protocol/wire.ts';
import type { Rule, SessionRules } from './chromium-session-rules.ts';
import { DROPPED_RESPONSE_HEADERS, FORBIDDEN_HEADERS, mark } from './exchange.ts';

/** The response header by which a rule shows that it has applied. */
export const PROOF = 'fedcm-mediator-rule';

const change = (header: string, value?: string) =>
  value ? { header, operation: 'set' as const, value } : { header, operation: 'remove' as const };

/**
 * The rule matches only the marked URL, fetched by this extension. That cannot work for a request that follows
 * redirects, since a redirect can change both URL and fragment. All such requests have the same headers, with
 * nothing of a site or user in them, so their rule matches any request of ours, at a lower priority.
 */
export function withHeaderRule<Result>(
  rules: SessionRules,
  request: WireRequest,
  send: (marked: WireRequest, hasRuleApplied: (answer: Answer) => boolean) => Promise<Result>,
): Promise<Result> {
  const { marked, secret } = mark(request);
  const condition: Rule['condition'] = {
    ...(!request.followRedirects && { urlFilter: `|${marked.url}|`, isUrlFilterCaseSensitive: true }),
    initiatorDomains: [location.host],
    tabIds: [-1],
    resourceTypes: ['xmlhttprequest'],
  };
  const requestHeaders = FORBIDDEN_HEADERS.map((name) => change(name, request.headers[name]));
  const responseHeaders = [
    ...DROPPED_RESPONSE_HEADERS.map((name) => change(name)),
    ...(request.cookies === 'none' ? [] : [change('Set-Cookie'), change(PROOF, secret)]),
  ];
  const action = { type: 'modifyHeaders' as const, requestHeaders, responseHeaders };
  return rules.withRule({ condition, action, priority: request.followRedirects ? 1 : 2 }, () =>
    send(marked, (answer) => 'headers' in answer && header(answer, PROOF) === secret),
  );
}
