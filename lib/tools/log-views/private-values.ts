/** For the provider's words in a bug report. It spares the user some editing, and cannot find all that is private. */
import type { LogEntry } from '../../shared/messages/log.ts';

const REDACTED = '[redacted]';
const MIN_PRIVATE = 3;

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
function privateValues({ providers = [], options, events }: LogEntry): string[] {
  const fetches = events.filter((event) => event.kind === 'fetch');
  const values = [
    ...providers.flatMap(({ nonce = '', loginHint = '', domainHint = '', params }) => [
      ...[nonce, loginHint, domainHint],
      ...valuesIn(params),
    ]),
    ...valuesIn(options?.match(/"accountHint":"(?:[^"\\]|\\.)*"/)?.[0]),
    ...fetches.flatMap(({ resource, requestBody, responseBody }) => [
      ...(resource === 'accounts' ? valuesIn(responseBody?.includes('"accounts"') ? responseBody : '') : []),
      ...new URLSearchParams(requestBody).getAll('account_id'),
    ]),
  ];
  const isPublic = (value: string) => providers.some(({ clientId }) => clientId === value);
  return values
    .filter((value) => value.length >= MIN_PRIVATE && !isPublic(value))
    .flatMap((value) => [value, encodeURIComponent(value.toWellFormed())])
    .sort((a, b) => b.length - a.length);
}

export const withoutQueries = (text: string) => text.replace(/(\/[^\s?#"/]*)[?#][^\s"]*/g, `$1?${REDACTED}`);

/** Returns a function that takes the entry's private values out of a text, and any email address or query. */
export function scrubberFor(entry: LogEntry): (text: string) => string {
  const values = privateValues(entry);
  // One character stands in until the end. A value such as "red" would match in `REDACTED`, and multiply it.
  return (text) =>
    values
      .reduce((rest, value) => rest.replaceAll(value, '\0'), withoutQueries(text).replaceAll(REDACTED, '\0'))
      .replaceAll('\0', REDACTED)
      .replace(/[^\s"'<(/]+(@|%40)[^\s"'>),/]+/g, REDACTED);
}
