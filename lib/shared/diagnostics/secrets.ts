/** The cookies and tokens that a call has seen, and their removal from any text in which a provider repeats them. */
import { jsonDepth } from '../protocol/json.ts';
import { MAX_JSON_DEPTH } from '../protocol/limits.ts';
import type { Answer } from '../protocol/responses.ts';
import type { WireRequest } from '../protocol/wire.ts';
import { bare, placesIn, REDACTED, unescaped } from './bare-text.ts';

export const SECRET_NAME = /token|secret|password|cookie|session|authorization|jwt/i;
/** A JWT, or a long run with digits in it. */
export const LOOKS_RANDOM = /eyJ[\w.-]{10,}|(?<![\w+~%-])(?=[\w+~%-]*\d)[\w+~%-]{24,}/g;
/** In any case, since header names and MIME types are turned to lower case. */
const MAY_BE_JWT = /eyJ[\w-]{8,}(?:(?:\.|%2e)[\w-]+)*/gi;
const WORD = /[^\s;,:"'&?<>()[\]{}\\]+/g;

/** A shorter value, such as "1" or "true", is hidden only where it follows its cookie's name. */
const MIN_COOKIE = 6;
/** Longer than "Bearer", which is the usual `token_type`. */
const MIN_TOKEN = 8;
/** A message may have been cut in the middle of a secret, so this much of its start counts as the secret. */
const HEAD = 12;
/** A cookie may hold a URL, whose start says nothing: it is that of the provider's endpoints too. */
const HEAD_OF_URL = 100;
/** These bound the work. The log keeps no text that is as long as `MAX_LENGTH`. */
const MAX_LENGTH = 16_000;
const MAX_WITH_SAME_HEAD = 32;
const MAX_NAME = 200;
const MAX_TOKENS = 200;
const MIN_COMPARISONS = 100;

/** The members of log entries and reports that hold only our own words, which other code may compare. */
const OWN_WORDS = new Set('kind resource method faultCode code cause fix level check name status'.split(' '));

interface Secret {
  /** As `bare` gives it. */
  text: string;
  /** As much of its start as must be found. */
  required: string;
}

function sharedLength(secret: string, text: string, start: number): number {
  let length = 0;
  while (length < secret.length && secret[length] === text[start + length]) length++;
  return length;
}

const randomRuns = (text: string) => text.slice(0, MAX_LENGTH).match(LOOKS_RANDOM) ?? [];

/** The strings in JSON text whose members are named like a secret. */
function namedSecrets(json: string): string[] {
  const found: string[] = [];
  try {
    if (!SECRET_NAME.test(json) || jsonDepth(json) > MAX_JSON_DEPTH) return [];
    JSON.parse(json, (name, value) => {
      if (typeof value === 'string' && SECRET_NAME.test(name)) found.push(value);
    });
  } catch {
    // Of a body that is not JSON, only what looks random can be told to be a secret.
  }
  return found;
}

export class Secrets {
  /** Grows with each new secret, after which text that was hidden earlier needs another look. */
  count = 0;
  /** By their first `HEAD` characters, so that a search costs the same however many there are. */
  readonly #byHead = new Map<string, Secret[]>();
  readonly #headLengths = new Set<number>();
  readonly #shortPairs = new Set<string>();
  /** Each with its "=". One that stands before a secret goes with it. */
  readonly #cookieNames = new Set<string>();
  #public = '';

  /**
   * What the site has said is no secret, even if a cookie holds it too. Hiding it would also tell the site's process,
   * through the console, whether it had guessed a cookie.
   */
  allow(text: string): void {
    this.#public += ` ${bare(text.slice(0, MAX_LENGTH))}`;
  }

  #add(value: string, minLength: number): void {
    const text = bare(value);
    if (text.length < minLength) return;
    const head = text.slice(0, HEAD);
    const alike = this.#byHead.get(head) ?? [];
    if (alike.length > MAX_WITH_SAME_HEAD || alike.some((other) => other.text === text)) return;
    if (this.#public.includes(text)) return;
    const isCommonStart = /^(https?:|\/)/.test(value) || this.#public.includes(head);
    this.#byHead.set(head, [...alike, { text, required: isCommonStart ? text.slice(0, HEAD_OF_URL) : head }]);
    this.#headLengths.add(head.length);
    this.count++;
  }

  /** With its random parts, since a server shows the id in a signed cookie without the signature. */
  #learn(whole: string, minLength: number): void {
    const value = unescaped(whole.slice(0, MAX_LENGTH));
    this.#add(value, minLength);
    for (const part of value.match(/[\w+-]{12,}/g)?.slice(0, 20) ?? []) if (/\d/.test(part)) this.#add(part, HEAD);
  }

  /** Each is `name=value`. */
  learnCookies(pairs: string[]): this {
    for (const pair of pairs) {
      const name = pair.slice(0, pair.indexOf('=') + 1);
      this.#cookieNames.add(name);
      const value = pair.slice(name.length).trim();
      const text = bare(value.slice(0, MAX_LENGTH));
      if (text.length >= MIN_COOKIE) this.#learn(value, MIN_COOKIE);
      else if (value && !this.#shortPairs.has(pair) && !(text.length > 2 && this.#public.includes(text))) {
        this.#shortPairs.add(pair);
        if (value.length >= MIN_COOKIE) this.#shortPairs.add(value);
        this.count++;
      }
    }
    return this;
  }

  /** `sent` is the body of our request, whose account id may look as random as a token. */
  #learnTokens(tokens: string[], sent = ''): void {
    const ours = bare(sent.slice(0, MAX_LENGTH));
    for (const token of tokens.slice(0, MAX_TOKENS))
      if (!ours.includes(bare(token.slice(0, MAX_LENGTH)))) this.#learn(token, MIN_TOKEN);
  }

  /** A token that is given as JSON text, and may be an object. */
  learnToken(json: string): void {
    this.#learnTokens([...namedSecrets(`{"token":${json}}`), ...randomRuns(json)]);
  }

  learnFrom({ resource, cookies, body: sent }: WireRequest, answer: Answer): void {
    this.learnCookies(answer.cookiePairs ?? []);
    if ('fault' in answer || cookies === 'none') return;
    const body = new TextDecoder().decode(answer.body);
    const headers = answer.headers.filter(([name]) => !/^(set-cookie$|access-control-)/.test(name));
    const named = headers.flatMap(([name, value]) => (SECRET_NAME.test(name) ? value.replace(/^\w+ /, '') : []));
    // The assertion endpoint may put a token anywhere, even if it gives none as "token".
    const searched = resource === 'assertion' ? [body, headers.map(([, value]) => value).join(' ')] : [];
    this.#learnTokens([...namedSecrets(body), ...named, ...searched.flatMap(randomRuns)], sent);
  }

  /** Where the secrets are in a `bare` text. */
  *#find(text: string): Generator<{ start: number; end: number }> {
    let comparisons = 0;
    for (let start = 0; start < text.length; start++) {
      let length = 0;
      for (const headLength of this.#headLengths) {
        const alike = this.#byHead.get(text.slice(start, start + headLength));
        if (!alike) continue;
        comparisons += alike.length;
        // Past either limit there is no telling where a secret ends, so the rest of the text counts as one.
        if (alike.length > MAX_WITH_SAME_HEAD || comparisons > MIN_COMPARISONS + text.length / 4)
          return yield { start, end: text.length };
        for (const secret of alike)
          if (text.startsWith(secret.required, start))
            length = Math.max(length, sharedLength(secret.text, text, start));
      }
      if (length === 0) continue;
      yield { start, end: start + length };
      start += length - 1;
    }
  }

  #withoutValues(text: string): string {
    const found = this.#byHead.size > 0 ? [...this.#find(bare(text))] : [];
    if (found.length === 0) return text;
    const places = placesIn(text);
    let [kept, from] = ['', 0];
    for (const { start, end } of found) {
      const before = text.slice(from, places[start]?.[0]);
      const word = before.slice(-MAX_NAME).match(WORD)?.at(-1) ?? '';
      const name = this.#cookieNames.has(word) && before.endsWith(word) ? word : '';
      kept += before.slice(0, before.length - name.length) + REDACTED;
      from = places[end - 1]?.[1] ?? text.length;
    }
    return kept + text.slice(from);
  }

  /** Takes out the secrets that it knows, and any JWT. */
  hide(text: string): string {
    const isJwt = (run: string) => /[.%]/.test(run) && !this.#public.includes(bare(run));
    const rest = this.#withoutValues(text.replace(MAY_BE_JWT, (run) => (isJwt(run) ? REDACTED : run)));
    if (this.#shortPairs.size === 0) return rest;
    return rest.replace(WORD, (word) => (this.#shortPairs.has(word.replace(/\.$/, '')) ? REDACTED : word));
  }

  /** Changes every string in `record`, however deep, so that a member which is added one day is covered too. */
  hideIn<Kept extends object>(record: Kept): Kept {
    for (const [name, value] of Object.entries(record)) {
      if (typeof value === 'object' && value) this.hideIn(value);
      else if (typeof value === 'string' && !OWN_WORDS.has(name)) Reflect.set(record, name, this.hide(value));
    }
    return record;
  }
}
