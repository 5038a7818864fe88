import { MAX_BYTES, MAX_JSON_DEPTH } from './limits.ts';
import { isObject, type JsonObject } from './members.ts';
import type { FetchFault } from './problems.ts';
import { header, type WireResponse } from './wire.ts';

export interface Fault {
  fault: FetchFault | 'local-network';
  detail: string;
}

/** Counts brackets without parsing, so that a deep text never reaches a recursive reader. */
export function jsonDepth(text: string): number {
  let [depth, deepest, inString] = [0, 0, false];
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (inString) {
      if (char === '\\') i++;
      else if (char === '"') inString = false;
    } else if (char === '"') inString = true;
    else if (char === '[' || char === '{') deepest = Math.max(deepest, ++depth);
    else if (char === ']' || char === '}') depth--;
  }
  return deepest;
}

/** Names the limit that a JSON text is over, if any. */
export function exceededLimit(text: string): string | undefined {
  if (new TextEncoder().encode(text).length > MAX_BYTES) return 'is over the limit of 1 MiB';
  if (jsonDepth(text) > MAX_JSON_DEPTH) return `nests deeper than the limit of ${MAX_JSON_DEPTH} levels`;
  return undefined;
}

/** Of several Content-Type values the last counts. As in Chromium and unlike in Fetch, it may end at a space or "(". */
export function extractMimeType(response: WireResponse): string | undefined {
  // A comma between quotes separates nothing. An unclosed quote matches too, or each later one would be tried afresh.
  return (header(response, 'content-type') ?? '')
    .replace(/"(?:\\.|[^"\\])*("?)/gs, (text, closing) => (closing ? text.replaceAll(',', '_') : text))
    .split(',')
    .map(
      (value) =>
        value
          .trim()
          .toLowerCase()
          .split(/[ \t;(]/, 1)[0],
    )
    .findLast((type) => type?.includes('/') && type !== '*/*');
}

const isJsonMimeType = (essence = '') => /^(application|text)\/json$|\+json$/.test(essence);

/** The engine's own message may quote the body, and so a token; only a position is taken from it. */
function describeSyntaxError(text: string, error: unknown): string {
  if (text === '') return 'The body is empty.';
  if (text.includes('\0')) return 'The body looks like UTF-16; JSON must be UTF-8.';
  const position = /line \d+ column \d+(?=\)$| of the JSON data$)|position \d+$/.exec(String(error));
  return `The body is not valid JSON${position ? ` at ${position[0]}` : ''}. Comments and trailing commas are not allowed.`;
}

function decodeUtf8(body: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(body);
  } catch {
    return undefined;
  }
}

/**
 * Finds lone surrogates and numbers that overflow a double. `JSON.parse` accepts them, and Chromium's FedCM does not.
 */
function findUnportable(value: unknown): string | undefined {
  if (typeof value === 'string') return value.isWellFormed() ? undefined : 'half of a surrogate pair';
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : 'a number past the range of a double';
  if (typeof value !== 'object' || !value) return undefined;
  for (const part of Array.isArray(value) ? value : Object.entries(value)) {
    const found = findUnportable(part);
    if (found) return found;
  }
  return undefined;
}

/** https://w3c-fedid.github.io/FedCM/#extract-the-json-fetch-response, less the status check. */
export function extractJson(response: WireResponse): { json: JsonObject } | Fault {
  if (!isJsonMimeType(extractMimeType(response))) {
    return { fault: 'wrong-mime-type', detail: `Content-Type is ${extractMimeType(response) ?? 'missing'}.` };
  }
  const text = decodeUtf8(response.body);
  if (text === undefined) return { fault: 'invalid-json', detail: 'The body is not UTF-8, as JSON must be.' };
  const limit = exceededLimit(text);
  if (limit) return { fault: 'too-large', detail: `The body ${limit}.` };
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    return { fault: 'invalid-json', detail: describeSyntaxError(text, error) };
  }
  const unportable = findUnportable(json);
  if (unportable) return { fault: 'invalid-json', detail: `The body has ${unportable}, which Chromium refuses.` };
  return isObject(json) ? { json } : { fault: 'invalid-json', detail: 'The body is JSON, but not an object.' };
}
