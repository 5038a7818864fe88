import type { LogEntry } from '../../shared/messages/log.ts';

const distinctOrigins = (urls: string[]) => [
  ...new Set(urls.flatMap((url) => (/^https?:/.test(url) && URL.parse(url)?.origin) || [])),
];

/** The calls that pages of `topOrigin` and their frames have made. */
export const callsUnder = (topOrigin: string, entries: LogEntry[]) =>
  entries.filter((entry) => entry.topOrigin === topOrigin && entry.providers);

/** The origins whose state bears on a page: its own, those of its frames that called, and the providers they named. */
export function originsAround(topOrigin: string, entries: LogEntry[]): { sites: string[]; providers: string[] } {
  const calls = callsUnder(topOrigin, entries);
  return {
    sites: distinctOrigins([topOrigin, ...calls.map(({ origin }) => origin)]),
    providers: distinctOrigins(calls.flatMap(({ providers = [] }) => providers.map(({ configURL }) => configURL))),
  };
}
