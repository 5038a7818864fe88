import { type FetchEvent, formatExplanation, type LogEntry, type LogEvent } from '../messages/log.ts';
import { MAX_PROVIDERS } from '../protocol/limits.ts';
import type { Evidence } from '../protocol/problems.ts';
import type { Answer } from '../protocol/responses.ts';
import { parseLink } from '../protocol/urls.ts';
import { cookiePairs, type HeaderList, type WireRequest } from '../protocol/wire.ts';
import { type Code, explain, type Failure } from './failures.ts';
import { createPageConsole } from './page-console.ts';
import { redactBody, redactHeaders, redactQuery } from './redact.ts';
import { Secrets } from './secrets.ts';

const MAX_TEXT = 8000;
const MAX_LINE = 1000;
const MAX_HEADERS = 60;
/** Counted for each kind of event, so that a thousand picture fetches cannot push the assertion out of the log. */
const MAX_EVENTS = 60;

/** Copies the characters, because an engine may keep the whole of a long string in memory for a slice of it. */
const clip = (text: string, max = MAX_TEXT) =>
  text.length > max ? `${[...text.slice(0, max)].join('')}… (${text.length} characters)` : text;

function clipHeaders(headers: HeaderList, revealsSecrets: boolean): HeaderList {
  const first = headers.slice(0, MAX_HEADERS);
  const kept: HeaderList = [];
  let room = MAX_TEXT;
  for (const [name, value] of revealsSecrets ? first : redactHeaders(first)) {
    if (room <= 0) break;
    const pair: HeaderList[number] = [clip(name, 100), clip(value, MAX_LINE)];
    room -= pair.join('').length;
    kept.push(pair);
  }
  return kept;
}

export interface TraceOptions {
  api: string;
  origin: string;
  topOrigin: string;
  options?: unknown;
  place?: Pick<LogEntry, 'tabId' | 'profile'>;
  providers?: LogEntry['providers'];
  revealSecrets: boolean;
  onChange?(entry: LogEntry): void;
  /** Prints to the console of the calling page. */
  print?(level: 'error' | 'warn', text: string): void;
}

/**
 * Writes the log entry of one call. Whatever a provider may have had a hand in passes `#conceal` before it is kept.
 * The rest is what the site has said: its origin, its options and its providers.
 */
export class Trace {
  readonly entry: LogEntry;
  readonly #options: TraceOptions;
  readonly #counts = new Map<string, number>();
  readonly #warned = new Set<string>();
  readonly #secrets = new Secrets();
  readonly console = createPageConsole((level, explanation) =>
    this.#options.print?.(level, formatExplanation(this.#secrets.hideIn(explanation))),
  );

  constructor(options: TraceOptions) {
    const { api, origin, topOrigin } = options;
    this.#options = options;
    this.entry = {
      id: crypto.randomUUID(),
      api,
      origin,
      topOrigin,
      ...options.place,
      startedAt: Date.now(),
      events: [],
    };
    for (const provider of options.providers?.slice(0, MAX_PROVIDERS) ?? []) this.addProvider(provider);
    if (options.options) this.entry.options = clip(JSON.stringify(options.options));
    this.#secrets.allow(`${origin} ${topOrigin} ${this.entry.options ?? ''}`);
    this.#changed();
  }

  addProvider(provider: NonNullable<LogEntry['providers']>[number]): void {
    const { configURL, inPlaceOf, clientId, nonce, params, loginHint, domainHint, fields, isRegistered } = provider;
    const values = Object.entries({ nonce, params, loginHint, domainHint, fields });
    const tooLong = values.flatMap(([name, value = '']) => (String(value).length > MAX_TEXT ? name : []));
    this.entry.providers ??= [];
    this.entry.providers.push({
      configURL: clip(configURL),
      inPlaceOf: inPlaceOf && clip(inPlaceOf),
      clientId: clip(clientId),
      ...Object.fromEntries(values.filter(([name, value]) => value && !tooLong.includes(name))),
      ...(tooLong.length > 0 && { tooLong }),
      isRegistered,
    });
    this.#secrets.allow(`${clip(configURL, MAX_LINE)} ${clip(clientId, MAX_LINE)}`);
  }

  get revealsSecrets() {
    return this.#options.revealSecrets;
  }

  #changed = () => this.#options.onChange?.(this.entry);
  #elapsed = () => Date.now() - this.entry.startedAt;

  /** "Reveal cookies and tokens" applies to the timeline. Findings never have them, since they go into reports. */
  #conceal(event: LogEvent): void {
    if (!this.revealsSecrets || event.kind === 'warning') this.#secrets.hideIn(event);
    else if (event.kind === 'fetch') {
      const { url, fault, responseHeaders = [] } = event;
      event.redacted = this.#secrets.hideIn({ url, fault, responseHeaders: clipHeaders(responseHeaders, false) });
    }
  }

  /** A provider may have repeated a secret before we knew it for one, so what has been kept is looked at again. */
  #learn(learn: (secrets: Secrets) => void): void {
    const known = this.#secrets.count;
    learn(this.#secrets);
    if (this.#secrets.count === known) return;
    const { events, failure, otherFailures } = this.entry;
    for (const event of events) this.#conceal(event);
    this.#secrets.hideIn([failure, otherFailures]);
  }

  /** Each is `name=value`. Those of a request or an answer need not be told. */
  noteCookies(pairs: string[]): void {
    this.#learn((secrets) => secrets.learnCookies(pairs));
  }

  #add<Event extends LogEvent>(event: Event, group: string = event.kind) {
    const timed = { ...event, at: this.#elapsed() };
    const count = (this.#counts.get(group) ?? 0) + 1;
    this.#counts.set(group, count);
    if (count <= MAX_EVENTS) {
      this.#conceal(timed);
      this.entry.events.push(timed);
    }
    if (count === MAX_EVENTS + 1)
      this.entry.events.push({ kind: 'note', at: timed.at, text: `Further ${group} events are left out.` });
    if (count <= MAX_EVENTS + 1) this.#changed();
    return count <= MAX_EVENTS ? timed : undefined;
  }

  add(kind: 'gate' | 'filter' | 'dialog' | 'note', text: string): void {
    this.#add({ kind, text: clip(text, MAX_LINE) });
  }

  /** A `logOnly` detail names something that must not reach the RP's process, such as a cookie. */
  warn(code: Code, detail: string, { logOnly, evidence }: { logOnly?: boolean; evidence?: Evidence } = {}): void {
    const key = code + detail.slice(0, MAX_LINE);
    if (this.#warned.has(key) || (this.#counts.get(code) ?? 0) > MAX_EVENTS) return;
    const explanation = explain(code, detail, evidence);
    if (!this.#add({ kind: 'warning', ...explanation }, code)) return;
    this.#warned.add(key);
    if (!logOnly) this.console.warn(explanation);
  }

  /** A request's URL as the log keeps it. The query that a redirect gave it may hold a secret. */
  urlOf({ url, isRedirected }: Pick<WireRequest, 'url' | 'isRedirected'>): string {
    return clip(isRedirected && !this.revealsSecrets ? redactQuery(url) : url, MAX_LINE);
  }

  /** Returns the function that records the answer. */
  fetch(request: WireRequest, sentHeaders: Record<string, string>): (answer: Answer) => void {
    const { resource, method, url, body } = request;
    this.noteCookies(cookiePairs(sentHeaders.Cookie, []));
    const requestHeaders = clipHeaders(Object.entries(sentHeaders), this.revealsSecrets);
    const event = this.#add<FetchEvent>(
      { kind: 'fetch', resource, method, url: this.urlOf(request), requestHeaders, requestBody: body && clip(body) },
      resource,
    );
    return (answer) => {
      this.#learn((secrets) => secrets.learnFrom(request, answer));
      if (!event) return;
      event.duration = this.#elapsed() - event.at;
      const target = 'fault' in answer && request.followRedirects && parseLink(answer.location, url);
      if (target) event.redirectsTo = this.urlOf({ url: target, isRedirected: true });
      else if ('fault' in answer) {
        event.fault = answer.detail;
        event.faultCode = answer.reason ?? answer.fault;
      } else {
        event.status = answer.status;
        event.responseHeaders = clipHeaders(answer.headers, this.revealsSecrets);
        event.responseSize = answer.body.length;
        const text = resource === 'picture' ? '' : new TextDecoder().decode(answer.body);
        event.responseBody = clip(this.revealsSecrets ? text : redactBody(resource, text, answer.cookiePairs));
      }
      this.#conceal(event);
      this.#changed();
    };
  }

  /** For a failure that does not end the call. */
  warnOf(failure: Failure, { logOnly = false } = {}): void {
    for (const { code, detail, evidence } of [failure, ...failure.others])
      this.warn(code, detail, { logOnly, evidence });
  }

  /** The first failure is the cause; an abort during the rejection delay does not replace it. */
  fail(failure: Failure): void {
    if (this.entry.failure) return;
    const all = [failure, ...failure.others].map(({ code, detail, evidence }) => explain(code, detail, evidence));
    this.#secrets.hideIn(all);
    this.entry.failure = all[0] && { ...all[0], ...(failure.isOutage && { isOutage: true }) };
    if (all.length > 1) this.entry.otherFailures = all.slice(1);
    this.console.fail(failure.code, all);
    this.#changed();
  }

  /** The call goes on after all, so its failure becomes a warning. */
  retractFailure(): void {
    const { failure, otherFailures = [] } = this.entry;
    this.entry.failure = undefined;
    this.entry.otherFailures = undefined;
    for (const explanation of failure ? [failure, ...otherFailures] : [])
      this.#add({ kind: 'warning', ...explanation }, explanation.code);
    this.#changed();
  }

  noteMode(mode: LogEntry['mode']): void {
    this.entry.mode = mode;
    if (mode === 'active') this.noteWanted();
  }

  noteWanted(): void {
    this.entry.wasWanted = true;
  }

  finish(result: string, token?: string): void {
    if (token !== undefined) this.#learn((secrets) => secrets.learnToken(token));
    // Only that of a failure has the provider's error code. Others are compared with our own words.
    this.entry.result = this.entry.failure ? this.#secrets.hide(clip(result, MAX_LINE)) : clip(result, MAX_LINE);
    this.entry.duration = this.#elapsed();
    if (token !== undefined && this.revealsSecrets) this.entry.token = clip(token);
    this.#changed();
  }
}
