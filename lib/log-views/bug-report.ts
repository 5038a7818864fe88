/**
 * An entry as Markdown for a public bug tracker. It is built from what is known to be harmless, whatever the log
 * was told to reveal: no cookie, token, account, nonce, hint or parameter.
 */
import type { FetchEvent, LogEntry } from '../messages/log.ts';
import { type FoldedFinding, findingsOf } from './findings.ts';

const REDACTED = '[redacted]';
const HARMLESS_HEADER =
  /^(content-type|access-control-allow-(origin|credentials)|cross-origin-resource-policy|set-login|allow)$/;
const HARMLESS_OPTION = /^(|\d+|providers|configURL|clientId|context|mode|mediation|fields|status|type)$/;
/**
 * The codes whose quote is the provider's error message, which the report keeps. Other quotes show accounts, or public
 * files that the reader can fetch.
 */
const HAS_WORDS = /-(http-error|error|error-not-object|cors|failed)$/;
const MIN_PRIVATE = 3;

const fetchesOf = ({ events }: LogEntry) => events.filter((event) => event.kind === 'fetch');

/** The values in JSON text, which the log may have cut short. */
function valuesIn(json = ''): string[] {
  return [...json.matchAll(/"((?:[^"\\]|\\.)*)"(\s*:)?/g)].flatMap(([text, raw = '', isName]) => {
    try {
      return isName ? [] : [raw, JSON.parse(text)];
    } catch {
      return raw;
    }
  });
}

/** The call's nonces, params, hints and account data, which a provider's error message might repeat. */
function privateValues(entry: LogEntry): string[] {
  const { providers = [] } = entry;
  const values = [
    ...providers.flatMap(({ nonce = '', params }) => [nonce, ...valuesIn(params)]),
    ...valuesIn(entry.options?.match(/"(login|domain|account)Hint":"(?:[^"\\]|\\.)*"/g)?.join()),
    ...fetchesOf(entry).flatMap(({ resource, requestBody, responseBody }) => [
      ...(resource === 'accounts' ? valuesIn(responseBody?.includes('"accounts"') ? responseBody : '') : []),
      ...new URLSearchParams(requestBody).getAll('account_id'),
    ]),
  ];
  const isPublic = (value: string) => providers.some(({ clientId }) => clientId === value);
  return values.filter((value) => value.length >= MIN_PRIVATE && !isPublic(value)).sort((a, b) => b.length - a.length);
}

const withoutQueries = (text: string) => text.replace(/(https?:\/\/[^\s?#"]*)[?#][^\s"]*/g, `$1?${REDACTED}`);

function describeFinding({ level, code, cause, fix, repeats, ...first }: FoldedFinding, secrets: string[]): string[] {
  // One character stands in until the end. A secret such as "red" would match in `REDACTED`, and multiply it.
  const scrub = (text: string) =>
    secrets
      .reduce((rest, secret) => rest.replaceAll(secret, '\0'), text)
      .replaceAll('\0', REDACTED)
      .replace(/[^\s"'<(]+@[^\s"'>),]+/g, REDACTED);
  const particulars = [first, ...repeats].flatMap(({ detail, quote }) => [
    detail,
    quote && HAS_WORDS.test(code) ? `The provider sent: ${scrub(quote)}` : '',
  ]);
  return [`${level} [${code}] ${cause}`, ...[...particulars, `Fix: ${fix}`].filter(Boolean).map((line) => `  ${line}`)];
}

function describeFetch({ method, url, status, fault, responseHeaders = [] }: FetchEvent): string[] {
  const headers = responseHeaders.filter(([name]) => HARMLESS_HEADER.test(name));
  return [
    `${method} ${url} -> ${status ?? fault ?? 'pending'}`,
    ...headers.map(([name, value]) => `  ${name}: ${value}`),
  ];
}

function describeOptions(options: string): string[] {
  try {
    return [JSON.stringify(JSON.parse(options), (name, value) => (HARMLESS_OPTION.test(name) ? value : REDACTED))];
  } catch {
    return [];
  }
}

/** Text from a site or provider goes in a Markdown code fence, longer than any run of backticks in the text. */
function section(title: string, lines: string[]): string {
  const text = withoutQueries(lines.map((line) => line.replace(/[\p{Cc}\p{Bidi_Control}]/gu, ' ')).join('\n'));
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2);
  const fence = '`'.repeat(longest + 1);
  return text ? `#### ${title}\n\n${fence}text\n${text}\n${fence}\n\n` : '';
}

export function toBugReport(entry: LogEntry, version: string, browser: string): string {
  const { api, origin, topOrigin, options = '', failure, result = 'Pending' } = entry;
  const secrets = privateValues(entry);
  const call = [`${api} on ${origin}${topOrigin === origin ? '' : ` in ${topOrigin}`}`, ...describeOptions(options)];
  const overrides = (entry.providers ?? []).flatMap(({ configURL, inPlaceOf }) =>
    inPlaceOf ? `${configURL} answers in place of ${URL.parse(inPlaceOf)?.origin}` : [],
  );
  return [
    `### FedCM: ${failure ? `\`${failure.code}\`` : 'a call'}\n\n`,
    section(
      'What went wrong',
      findingsOf(entry).leading.flatMap((finding) => describeFinding(finding, secrets)),
    ),
    section('The call', [...call, ...overrides, `The page got: ${result}`]),
    section(
      'Requests',
      fetchesOf(entry)
        .filter(({ resource }) => resource !== 'picture')
        .flatMap(describeFetch),
    ),
    section('Software', [`FedCM Mediator ${version}`, browser]),
    'Cookies, tokens, accounts, nonces, hints, params and queries are left out.\n',
  ].join('');
}
