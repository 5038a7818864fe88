/** What a provider sent, cut down to the words that explain a failure. It may name an account, but holds no secret. */
import { jsonDepth } from '../protocol/json.ts';
import { MAX_JSON_DEPTH } from '../protocol/limits.ts';
import type { Evidence } from '../protocol/problems.ts';
import { header, isOk, type WireResponse } from '../protocol/wire.ts';
import { redactJson, redactProse, redactQuery } from './redact.ts';

/** Past this much of a body there is only markup, and searching it would be slow. */
const MAX_SOURCE = 16_000;
const MAX_QUOTE = 400;

function parse(text: string): unknown {
  try {
    return jsonDepth(text) > MAX_JSON_DEPTH ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

const withoutMarkup = (html: string) =>
  html.replace(/<(script|style|textarea)\b.*?(<\/\1|$)[^<>]*>?|<!--.*?(-->|$)|<[^>]*(>|$)/gis, ' ');

function quoteBody(response: WireResponse, mayHoldToken: boolean): string | undefined {
  const text = new TextDecoder().decode(response.body).trim();
  const json = parse(text);
  if (typeof json === 'object' && json) return redactJson(json, mayHoldToken);
  // The body is not quoted, since it may be a bare token, or broken JSON with one in it.
  if (mayHoldToken && (isOk(response) || /^[[{]/.test(text))) return undefined;
  if (text.includes('\0')) return undefined;
  const start = text.slice(0, MAX_SOURCE);
  return start.startsWith('<') || header(response, 'content-type')?.includes('html') ? withoutMarkup(start) : start;
}

export function quote(code: string, evidence: Evidence): string | undefined {
  let text: string | undefined;
  if ('member' in evidence) text = `${JSON.stringify(evidence.member)}: ${redactJson(evidence.value ?? null, false)}`;
  else if ('fault' in evidence)
    return evidence.location && `Location: ${redactQuery(evidence.location)}`.slice(0, MAX_QUOTE);
  else text = quoteBody(evidence, code.startsWith('assertion-'));
  const cookies = 'cookiePairs' in evidence ? evidence.cookiePairs : undefined;
  const words = redactProse(text?.replace(/\s+/g, ' ').trim() ?? '', cookies);
  return words.length > MAX_QUOTE ? `${words.slice(0, MAX_QUOTE)}…` : words || undefined;
}
