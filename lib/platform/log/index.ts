/** The log of calls and login headers. It is saved to session storage, which is memory and outlasts our sleep. */
import type { Runtime } from 'webextension-polyfill';
import { ignore } from '../../async/ignore.ts';
import { LogBook } from '../../diagnostics/log-book.ts';
import { Trace, type TraceOptions } from '../../diagnostics/trace.ts';
import type { LogEntry } from '../../messages/log.ts';
import type { StorageArea } from '../../state/records.ts';

const KEY = 'log';
/** Saving takes long enough to slow a sign-in, so it waits for a pause. */
const SAVE_DELAY_MS = 1000;

const withoutTimes = ({ origin, result, events }: LogEntry) =>
  JSON.stringify([origin, result, events.map((event) => ({ ...event, at: 0 }))]);

export function createSessionLog(session: StorageArea) {
  const book = new LogBook();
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

  async function save(): Promise<void> {
    await session.set({ [KEY]: (await open()).entriesToSave }).catch(ignore);
  }

  function record(entry: LogEntry): void {
    book.put(entry);
    clearTimeout(saveTimer);
    saveTimer = setTimeout(save, SAVE_DELAY_MS);
  }

  return {
    open,
    async clear(): Promise<void> {
      (await open()).clear();
      await save();
    },
    /** A private window's calls are not logged. They are explained in its console only. */
    startTrace: (profile: string, options: Omit<TraceOptions, 'onChange'>) =>
      new Trace({ ...options, onChange: profile === 'private' ? undefined : record }),
    /**
     * For what may recur on every response. A warning is left out if it repeats its origin's latest entry.
     * An entry without one tells of a change of state, and is always logged.
     */
    logOnce(
      profile: string,
      source: Pick<TraceOptions, 'api' | 'origin' | 'topOrigin'>,
      write: (trace: Trace) => void,
    ): void {
      if (profile === 'private') return;
      const trace = new Trace({ ...source, revealSecrets: false });
      write(trace);
      const latest = book.entries.findLast(({ origin }) => origin === source.origin);
      const isChange = trace.entry.events.length === 0;
      if (isChange || !latest || withoutTimes(latest) !== withoutTimes(trace.entry)) record(trace.entry);
    },
    /** Sends an options page the log, and then each change to it. */
    async stream(port: Runtime.Port): Promise<void> {
      let stop: () => void = ignore;
      let connected = true;
      port.onDisconnect.addListener(() => {
        connected = false;
        stop();
      });
      await open();
      if (!connected) return;
      port.postMessage({ reset: book.entries });
      stop = book.subscribe((message) => port.postMessage(message));
    },
  };
}

export type SessionLog = ReturnType<typeof createSessionLog>;
