/**
 * An entry as Markdown for a public bug tracker. Free text cannot be scrubbed safely, so by default none goes in: only
 * our own words, numbers, and values from `known-values.ts`. Any other text must pass through `Optional`.
 */
import type { FetchEvent, LogEntry } from '../../shared/messages/log.ts';
import { type FoldedFinding, findingsOf } from './findings.ts';
import { ERROR_CODES, FIELDS, HEADERS, MEMBERS, OPTIONS, oneOf, RESULTS } from './known-values.ts';
import { scrubberFor, withoutQueries } from './private-values.ts';

/** What the user has asked to have in the report, having seen it. */
export interface Extras {
  /** The site's origin, and each provider's config URL and client id. */
  addresses?: boolean;
  /** Error messages, URLs and header values. The log has taken the cookies and tokens out of these. */
  providerWords?: boolean;
}

/** Each gives the text back only if the user has asked for its kind. */
type Optional = Record<keyof Extras, (text?: string) => string | undefined>;

/** Other quotes show accounts, or public files that the reader can fetch. */
const QUOTES_AN_ERROR = /-(http-error|error|error-not-object|cors|failed)$/;

const present = (parts: (string | false | undefined)[]) => parts.filter((part): part is string => Boolean(part));
const indented = (lines: (string | false | undefined)[]) => present(lines).map((line) => `  ${line}`);
const labelled = (label: string, text?: string) => text && `${label} ${text}`;

function describeFinding({ level, code, cause, fix, repeats, ...first }: FoldedFinding, optional: Optional): string[] {
  const all = [first, ...repeats];
  const members = MEMBERS.filter((name) => all.some(({ detail }) => detail.includes(`"${name}"`)));
  const errors = ERROR_CODES.filter((error) => all.some(({ quote }) => quote?.includes(`"${error}"`)));
  return [
    `${level} [${code}] ${cause}${repeats.length > 0 ? ` (${all.length} times)` : ''}`,
    ...indented([
      labelled('It is about:', members.join(', ')),
      labelled('Error code:', errors.join(', ')),
      ...all.flatMap(({ detail, quote }) => [
        optional.providerWords(detail),
        QUOTES_AN_ERROR.test(code) && labelled('The provider sent:', optional.providerWords(quote)),
      ]),
      `Fix: ${fix}`,
    ]),
  ];
}

function describeProvider(provider: NonNullable<LogEntry['providers']>[number], index: number, optional: Optional) {
  const { configURL, inPlaceOf, clientId, fields, isRegistered, tooLong } = provider;
  const given = (['nonce', 'params', 'loginHint', 'domainHint'] as const).filter(
    (name) => provider[name] || tooLong?.includes(name),
  );
  const knownFields = new Set(fields?.map((field) => oneOf(FIELDS, field) ?? 'another'));
  return [
    present([`Provider ${index + 1}`, optional.addresses(configURL)]).join(': '),
    ...indented([
      inPlaceOf &&
        `It answers in place of ${optional.addresses(URL.parse(inPlaceOf)?.origin) ?? 'another'}, by an override.`,
      isRegistered && 'The user has registered it.',
      labelled('clientId:', optional.addresses(clientId)),
      fields && `fields: ${[...knownFields].join(', ') || 'none'}`,
      labelled('Also given:', given.join(', ')),
    ]),
  ];
}

function describeResult({ result, failure }: LogEntry, optional: Optional): string {
  if (result === undefined) return 'Pending';
  const name = oneOf(RESULTS, /^\w+/.exec(result)?.[0]) ?? (failure ? 'An error' : 'No error');
  const error = failure && /^\w+: (.+)/s.exec(result)?.[1];
  if (!error) return name;
  return `${name}: ${oneOf(ERROR_CODES, error) ?? optional.providerWords(error) ?? "a code of the provider's own"}`;
}

function describeCall(entry: LogEntry, optional: Optional): string[] {
  const { api, origin, topOrigin, mode, options = '', providers = [] } = entry;
  // The options may have been cut short, so they are searched and not parsed.
  const chosen = Object.entries(OPTIONS).map(([name, values]) =>
    labelled(
      `${name}:`,
      values.find((value) => options.includes(`"${name}":"${value}"`)),
    ),
  );
  const frame = topOrigin === origin ? '' : `, in a frame on ${optional.addresses(topOrigin) ?? 'another origin'}`;
  return [
    `${api} on ${optional.addresses(origin) ?? 'a site'}${frame}`,
    ...indented([labelled('mode:', mode), ...chosen]),
    ...providers.flatMap((provider, index) => describeProvider(provider, index, optional)),
    `The page got: ${describeResult(entry, optional)}`,
  ];
}

function knownHeaderValue(name: string, value: string, origin: string): string | undefined {
  if (name === 'access-control-allow-origin' && value === origin) return "the site's origin";
  const items = name === 'content-type' ? value.toLowerCase().split(';', 1) : value.split(',', 10);
  const known = items.map((item) => oneOf(HEADERS.get(name) ?? [], item.trim()));
  return known.every(Boolean) ? known.join(', ') : undefined;
}

function describeFetch(fetch: FetchEvent, { origin, providers = [] }: LogEntry, optional: Optional): string[] {
  const { resource, method, status, faultCode, redirectsTo, requestHeaders } = fetch;
  const { url, fault, responseHeaders = [] } = fetch.redacted ?? fetch;
  const owner = providers.findIndex(({ configURL }) => URL.parse(configURL)?.origin === URL.parse(url)?.origin);
  const cookies = requestHeaders.find(([name]) => name === 'Cookie')?.[1].split(';').length ?? 0;
  const headers = responseHeaders.flatMap(([name, value]) => {
    if (!HEADERS.has(name)) return [];
    return `${name}: ${knownHeaderValue(name, value, origin) ?? optional.providerWords(value) ?? 'another value'}`;
  });
  const target = optional.providerWords(url) ?? (providers.length > 1 && owner >= 0 && `of provider ${owner + 1}`);
  const outcome = status ?? faultCode ?? (redirectsTo ? 'redirected' : 'pending');
  return [
    present([resource, method, target, `-> ${outcome}`]).join(' '),
    ...indented([
      /^(accounts|assertion|disconnect)$/.test(resource) && `Cookies sent: ${cookies}`,
      optional.providerWords(fault),
      ...headers,
    ]),
  ];
}

/** Text from a site or provider goes in a Markdown code fence, longer than any run of backticks in the text. */
function section(title: string, lines: string[]): string {
  const text = lines.map((line) => line.replace(/[\p{Cc}\p{Bidi_Control}]/gu, ' ')).join('\n');
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2);
  const fence = '`'.repeat(longest + 1);
  return text ? `#### ${title}\n\n${fence}text\n${text}\n${fence}\n\n` : '';
}

export function toBugReport(entry: LogEntry, version: string, browser: string, extras: Extras = {}): string {
  const { failure, events } = entry;
  const scrub = extras.providerWords ? scrubberFor(entry) : undefined;
  const optional: Optional = {
    addresses: (text) => (extras.addresses && text ? withoutQueries(text) : undefined),
    providerWords: (text) => (text ? scrub?.(text) : undefined),
  };
  const fetches = events.filter((event) => event.kind === 'fetch').filter(({ resource }) => resource !== 'picture');
  const leftOut = present([
    extras.providerWords ? 'known cookies and tokens' : 'cookies, tokens',
    !extras.addresses && !extras.providerWords && 'addresses',
    !extras.providerWords && "the provider's own words",
  ]);
  return [
    `### FedCM: ${failure ? `\`${failure.code}\`` : 'a call'}\n\n`,
    section(
      'What went wrong',
      findingsOf(entry).leading.flatMap((finding) => describeFinding(finding, optional)),
    ),
    section('The call', describeCall(entry, optional)),
    section(
      'Requests',
      fetches.flatMap((fetch) => describeFetch(fetch, entry, optional)),
    ),
    section('Software', [`FedCM Mediator ${version}`, browser]),
    `Left out: ${leftOut.join(', ')}.\n`,
  ].join('');
}
