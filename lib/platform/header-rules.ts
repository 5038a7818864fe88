/** `fetch` cannot set `Cookie`, `Origin` or `Sec-Fetch-*`, so each request gets a session rule that does. */
import type { DeclarativeNetRequest } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { IS_INCOGNITO_BACKGROUND, ignore } from './extension.ts';

type Rule = DeclarativeNetRequest.Rule;

const RULE_HEADERS = ['Sec-Fetch-Dest', 'Sec-Fetch-Mode', 'Sec-Fetch-Site', 'Origin', 'Cookie'];
/** Chromium's two backgrounds share one list of rules, so one takes the odd ids and one the even. */
const PARITY = Number(IS_INCOGNITO_BACKGROUND);

const live = new Set<number>();
let finished: number[] = [];

const updateRules = (options: { addRules?: Rule[]; removeRuleIds?: number[] }) =>
  browser.declarativeNetRequest.updateSessionRules(options);

/** Removals are gathered for a moment, so that they never stand in line ahead of the next request's rule. */
function removeRule(id: number): void {
  live.delete(id);
  if (finished.push(id) > 1) return;
  setTimeout(() => {
    void updateRules({ removeRuleIds: finished }).catch(ignore);
    finished = [];
  }, 20);
}

export async function removeLeftoverRules(): Promise<void> {
  const rules = await browser.declarativeNetRequest.getSessionRules();
  const removeRuleIds = rules.map(({ id }) => id).filter((id) => id % 2 === PARITY && !live.has(id));
  if (removeRuleIds.length > 0) await updateRules({ removeRuleIds });
}

/**
 * Calls `send` with `url` and a random fragment, which never goes on the wire. The rule matches only that
 * fragment, from this extension: one matched by URL alone would dress a page's own fetch as FedCM, or
 * give one RP another's `Origin`. A fragment survives a redirect, so unless the request may be redirected
 * the rule is pinned to the whole URL too.
 */
export async function withHeaderRule<Result>(
  url: string,
  headers: Record<string, string>,
  mayRedirect: boolean,
  send: (markedUrl: string) => Promise<Result>,
): Promise<Result> {
  const fragment = `#${crypto.randomUUID()}`;
  const id = 2 * (1 + Math.floor(Math.random() * 2 ** 29)) + PARITY;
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
  live.add(id);
  try {
    await updateRules({
      addRules: [{ id, condition, action: { type: 'modifyHeaders', requestHeaders, responseHeaders } }],
    });
    return await send(url + fragment);
  } finally {
    removeRule(id);
  }
}
