/** `fetch` cannot set `Cookie`, `Origin` or `Sec-Fetch-*`, so each request gets a session rule that does. */
import { type Rule, withSessionRule } from './session-rules.ts';

const RULE_HEADERS = ['Sec-Fetch-Dest', 'Sec-Fetch-Mode', 'Sec-Fetch-Site', 'Origin', 'Cookie'];

/**
 * Calls `send` with `url` and a random fragment, which never goes on the wire. The rule matches only that
 * fragment, from this extension: one matched by URL alone would dress a page's own fetch as FedCM, or
 * give one RP another's `Origin`. A fragment survives a redirect, so unless the request may be redirected
 * the rule is pinned to the whole URL too.
 */
export function withHeaderRule<Result>(
  url: string,
  headers: Record<string, string>,
  mayRedirect: boolean,
  send: (markedUrl: string) => Promise<Result>,
): Promise<Result> {
  const fragment = `#${crypto.randomUUID()}`;

  const requestHeaders = RULE_HEADERS.map((header) => {
    const value = headers[header];
    return value ? { header, operation: 'set' as const, value } : { header, operation: 'remove' as const };
  });
  const condition: Rule['condition'] = {
    urlFilter: mayRedirect ? `${fragment}|` : `|${url}${fragment}|`,
    isUrlFilterCaseSensitive: true,
    initiatorDomains: [location.host],
    tabIds: [-1],
    resourceTypes: ['xmlhttprequest'],
  };
  // Firefox would remember these on disk, for private windows too.
  const responseHeaders = ['Strict-Transport-Security', 'Alt-Svc'].map((header) => ({
    header,
    operation: 'remove' as const,
  }));
  const action = { type: 'modifyHeaders' as const, requestHeaders, responseHeaders };
  return withSessionRule({ condition, action }, () => send(url + fragment));
}
