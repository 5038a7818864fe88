/** `fetch` cannot set `Cookie`, `Origin` or `Sec-Fetch-*`, so each request gets a session rule that does. */
import { toByteString } from '../protocol/byte-strings.ts';
import type { Answer } from '../protocol/responses.ts';
import { header, type WireRequest } from '../protocol/wire.ts';
import { IS_FIREFOX } from './extension.ts';
import { type Rule, withSessionRule } from './session-rules.ts';

const RULE_HEADERS = ['Sec-Fetch-Dest', 'Sec-Fetch-Mode', 'Sec-Fetch-Site', 'Origin', 'Cookie'];
/** The response header by which a rule shows that it has applied. */
export const PROOF = 'fedcm-mediator-rule';

const change = (header: string, value?: string) =>
  value ? { header, operation: 'set' as const, value } : { header, operation: 'remove' as const };

const toWire = (text = '') => (IS_FIREFOX ? toByteString(text) : text);

/**
 * Calls `send` with the request's URL marked by a random fragment, which never goes on the wire. The rule
 * matches only that URL and fragment, from this extension: one matched by URL alone would dress a page's own
 * fetch as FedCM, or give one RP another's `Origin`.
 *
 * A redirect can change both. The requests that follow one all have the same headers, with nothing of a
 * site or user in them, so their rule matches any request of ours, and gives way to the others.
 */
export function withHeaderRule<Result>(
  { url, headers, ...request }: WireRequest,
  send: (marked: WireRequest, hasRuleApplied: (answer: Answer) => boolean) => Promise<Result>,
): Promise<Result> {
  const secret = crypto.randomUUID();
  const condition: Rule['condition'] = {
    ...(!request.followRedirects && { urlFilter: `|${url}#${secret}|`, isUrlFilterCaseSensitive: true }),
    initiatorDomains: [location.host],
    tabIds: [-1],
    resourceTypes: ['xmlhttprequest'],
  };
  const requestHeaders = RULE_HEADERS.map((name) => change(name, toWire(headers[name])));
  const responseHeaders = [
    // Firefox would remember these on disk, for private windows too.
    ...['Strict-Transport-Security', 'Alt-Svc'].map((name) => change(name)),
    ...(IS_FIREFOX || request.cookies === 'none' ? [] : [change('Set-Cookie'), change(PROOF, secret)]),
  ];
  const action = { type: 'modifyHeaders' as const, requestHeaders, responseHeaders };
  const own = Object.fromEntries(Object.entries(headers).filter(([name]) => !RULE_HEADERS.includes(name)));
  return withSessionRule({ condition, action, priority: request.followRedirects ? 1 : 2 }, () =>
    send(
      { ...request, url: `${url}#${secret}`, headers: own },
      (answer) => 'headers' in answer && header(answer, PROOF) === secret,
    ),
  );
}
