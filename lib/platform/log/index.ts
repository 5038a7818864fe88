/** The log of calls and login headers. It is saved to session storage, which is memory and outlasts our sleep. */
import { ignore } from '../../shared/async/ignore.ts';
import { LogBook } from '../../shared/diagnostics/log-book.ts';
import { Trace, type TraceOptions } from '../../shared/diagnostics/trace.ts';
import type { BackgroundToLog, LogEntry } from '../../shared/messages/log.ts';
import type { BackgroundToPanel } from '../../shared/messages/panel.ts';
import { isWebOrigin } from '../../shared/policy/sites.ts';
import type { StorageArea } from '../../state/records.ts';
import { createPrivateBooks } from './private-books.ts';

const KEY = 'log';
/** Saving takes long enough to slow a sign-in, so it waits for a pause. */
const SAVE_DELAY_MS = 1000;

const withoutTimes = ({ origin, result, events }: LogEntry) =>
  JSON.stringify([origin, result, events.map((event) => ({ ...event, at: 0 }))]);

/** Of its pages and its providers. */
export const originsIn = ({ origin, topOrigin, providers = [] }: LogEntry) =>
  [origin, topOrigin, ...providers.map(({ configURL }) => configURL)]
    .filter(isWebOrigin)
    .map((url) => new URL(url).origin);

export function createSessionLog(session: StorageArea) {
  const book = new LogBook();
  const privateBooks = createPrivateBooks();
  let restored: Promise<void> | undefined;
  let saveTimer: ReturnType<typeof setTimeout> | undefined;

  /** The log, with the entries that earlier backgrounds saved. */
  async function open(): Promise<LogBook> {
    restored ??= session.get([KEY]).then((items) => {
      const earlier = (items[KEY] ?? []) as LogEntry[];
      book.restore(earlier.map((entry) => ({ ...entry, result: entry.result ?? 'Cut short: the background stopped' })));
    });
    await restored;
    return book;
  }

  const save = async () => session.set({ [KEY]: (await open()).entriesToSave }).catch(ignore);

  async function remove(isGone: (entry: LogEntry) => boolean): Promise<void> {
    for (const each of [await open(), ...privateBooks.all()]) each.remove(isGone);
    await save();
  }

  const bookOf = (profile: string, tabId: number | undefined) =>
    profile === 'private' ? privateBooks.find(tabId) : book;

  function record(profile: string, entry: LogEntry): void {
    bookOf(profile, entry.tabId)?.put(entry);
    if (profile === 'private') return;
    clearTimeout(saveTimer);
    saveTimer = setTimeout(save, SAVE_DELAY_MS);
  }

  return {
    open,
    /** Of one tab, or of all. */
    clear: (tabId?: number) => remove((entry) => tabId === undefined || entry.tabId === tabId),
    /** Removes a profile's finished entries that name a cleared site, in any role. */
    forget: (profile: string, isCleared: (url: string) => boolean) =>
      remove(
        (entry) =>
          (entry.profile ?? profile) === profile && entry.result !== undefined && originsIn(entry).some(isCleared),
      ),
    /** A private tab's calls are not logged. They are explained in its console, and in its panel if that is open. */
    startTrace: (profile: string, options: Omit<TraceOptions, 'onChange'>) =>
      new Trace({ ...options, onChange: (entry) => record(profile, entry) }),
    /**
     * For what may recur on every response. A warning is left out if it repeats its origin's latest entry in that tab.
     * An entry without one tells of a change of state, and is always logged.
     */
    logOnce(
      profile: string,
      source: Pick<TraceOptions, 'api' | 'origin' | 'topOrigin' | 'place'>,
      write: (trace: Trace) => void,
    ): void {
      const entries = bookOf(profile, source.place?.tabId)?.entries;
      if (!entries) return;
      const trace = new Trace({ ...source, revealSecrets: false });
      write(trace);
      const latest = entries.findLast(({ origin, tabId }) => origin === source.origin && tabId === source.place?.tabId);
      const isChange = trace.entry.events.length === 0;
      if (isChange || !latest || withoutTimes(latest) !== withoutTimes(trace.entry)) record(profile, trace.entry);
    },
    /** Tells of one tab's entries or of all, and then of each change to them. Only the first may be a private tab's. */
    async follow(tabId: number | undefined, tell: (message: BackgroundToPanel) => void, until: AbortSignal) {
      await open();
      if (until.aborted) return;
      const books = tabId === undefined ? [book] : [book, privateBooks.hold(tabId, until)];
      const isShown = (entry: LogEntry) => tabId === undefined || entry.tabId === tabId;
      const tellAll = () => tell({ reset: books.flatMap(({ entries }) => entries).filter(isShown) });
      function relay(message: BackgroundToLog): void {
        if ('reset' in message) tellAll();
        else if (isShown(message.entry)) tell(message);
        else if (message.dropped.length > 0) tell({ dropped: message.dropped });
      }
      for (const each of books) until.addEventListener('abort', each.subscribe(relay));
      tellAll();
    },
  };
}

export type SessionLog = ReturnType<typeof createSessionLog>;
