/** The `Connection-Allowlist` header: https://wicg.github.io/connection-allowlists/ */
import { type InnerList, isInnerList, parseList, Token } from 'structured-headers';
import { matchesAny, parseUrlPattern, type UrlPattern } from './url-patterns.ts';

export interface AllowlistHeader {
  value: string;
  /** Of the response that had the header. */
  origin: string;
}

export interface ConnectionAllowlist {
  has(url: URL): boolean;
  /** If so, they may lead anywhere. */
  allowsRedirects: boolean;
}

function firstInnerList(value: string): InnerList | undefined {
  try {
    const [first] = parseList(value);
    return first && isInnerList(first) ? first : undefined;
  } catch {
    return undefined;
  }
}

const tokenOf = (item: unknown) => (item instanceof Token ? item.toString() : undefined);

/** Undefined for an empty header. The draft ignores a malformed one too, but in Chromium that allows nothing. */
export function parseConnectionAllowlist({ value, origin }: AllowlistHeader): ConnectionAllowlist | undefined {
  if (value === '') return undefined;
  const [items = [], parameters] = firstInnerList(value) ?? [];
  const hasOwnOrigin = items.some(([item]) => tokenOf(item) === 'response-origin');
  const patterns = items.flatMap(([item]): UrlPattern[] => {
    const pattern = typeof item === 'string' && parseUrlPattern(item);
    return pattern ? [pattern] : [];
  });
  return {
    has: (url) => (hasOwnOrigin && url.origin === origin) || matchesAny(patterns, url),
    allowsRedirects: (tokenOf(parameters?.get('redirects')) ?? 'block') !== 'block',
  };
}
