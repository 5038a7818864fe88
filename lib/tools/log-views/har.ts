import type { FetchEvent, LogEntry } from '../../shared/messages/log.ts';

const pairs = (list: Iterable<[string, string]> = []) => [...list].map(([name, value]) => ({ name, value }));
const contentType = (headers: [string, string][] = []) =>
  headers.find(([name]) => name.toLowerCase() === 'content-type')?.[1] ?? '';

function harEntry(entry: LogEntry, fetch: FetchEvent & { at: number }) {
  const { url, requestHeaders, requestBody, responseHeaders, duration = 0 } = fetch;
  const unknown = { httpVersion: '', cookies: [], headersSize: -1, bodySize: -1 };
  return {
    pageref: entry.id,
    startedDateTime: new Date(entry.startedAt + fetch.at).toISOString(),
    time: duration,
    request: {
      ...unknown,
      method: fetch.method,
      url,
      headers: pairs(requestHeaders),
      queryString: pairs(URL.parse(url)?.searchParams),
      postData: requestBody === undefined ? undefined : { mimeType: contentType(requestHeaders), text: requestBody },
    },
    response: {
      ...unknown,
      status: fetch.status ?? 0,
      statusText: '',
      headers: pairs(responseHeaders),
      content: { size: fetch.responseSize ?? 0, mimeType: contentType(responseHeaders), text: fetch.responseBody },
      redirectURL: fetch.redirectsTo ?? '',
      _error: fetch.fault,
    },
    cache: {},
    timings: { send: 0, wait: duration, receive: 0 },
  };
}

/** HAR 1.2, with a page for each call. What HAR has no place for is under the page's `_fedcm`. */
export function toHar(entries: readonly LogEntry[], version: string) {
  return {
    log: {
      version: '1.2',
      creator: { name: 'FedCM Mediator', version },
      pages: entries.map((entry) => ({
        id: entry.id,
        title: `${entry.api} on ${entry.origin}`,
        startedDateTime: new Date(entry.startedAt).toISOString(),
        pageTimings: {},
        _fedcm: { ...entry, events: entry.events.filter(({ kind }) => kind !== 'fetch') },
      })),
      entries: entries.flatMap((entry) =>
        entry.events.flatMap((event) => (event.kind === 'fetch' ? harEntry(entry, event) : [])),
      ),
    },
  };
}
