/** Chromium has no blocking listeners, so each request gets a session rule that sets its headers. */
import type { Answer } from '../../protocol/responses.ts';
import { header, type WireRequest } from '../../protocol/wire.ts';
import type { Rule, SessionRules } from './chromium-session-rules.ts';
import { FORBIDDEN_HEADERS, mark } from './exchange.ts';

/** The response header by which a rule shows that it has applied. */
export const PROOF = 'fedcm-mediator-rule';

/** Chromium would remember these. It ignores cookies and `Clear-Site-Data` in a fetch without credentials. */
const DROPPED_RESPONSE_HEADERS = ['Strict-Transport-Security', 'Alt-Svc'];

const change = (header: string, value?: string) =>
  value ? { header, operation: 'set' as const, value } : { header, operation: 'remove' as const };

/** The rule matches only the marked URL, fetched by this extension. */
export function withHeaderRule<Result>(
  rules: SessionRules,
  request: WireRequest,
  send: (marked: WireRequest, hasRuleApplied: (answer: Answer) => boolean) => Promise<Result>,
): Promise<Result> {
  const { marked, secret } = mark(request);
  const condition: Rule['condition'] = {
    urlFilter: `|${marked.url}|`,
    isUrlFilterCaseSensitive: true,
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
  return rules.withRule({ condition, action }, () =>
    send(marked, (answer) => 'headers' in answer && header(answer, PROOF) === secret),
  );
}
