import type { Runtime } from 'webextension-polyfill';
import { ignore } from '../../async/ignore.ts';
import { LogBook } from '../../diagnostics/log-book.ts';
import { Trace, type TraceOptions } from '../../diagnostics/trace.ts';
import type { LogEntry } from '../../messages/log.ts';
import { sessionArea } from '../runtime/index.ts';

const KEY = 'log';
/** Saving takes long enough to slow a sign-in, so it waits for a pause. */
const SAVE_DELAY_MS = 1000;

const book = new LogBook();
let restored: Promise<void> | undefined;
let saveTimer: ReturnType<typeof setTimeout> | undefined;

/** The log waits out the background's sleep in session storage, which is memory too. */
export async function openLog(): Promise<LogBook> {
  restored ??= sessionArea.get([KEY]).then((items) => {
    const earlier = (items[KEY] ?? []) as LogEntry[];
    book.restore(earlier.map((entry) => ({ ...entry, result: entry.result ?? 'Cut short: the background stopped' })));
  });
  await restored;
  return book;
}

async function save(): Promise<void> {
  await sessionArea.set({ [KEY]: (await openLog()).entries }).catch(ignore);
}

export async function clearLog(): Promise<void> {
  (await openLog()).clear();
  await save();
}

function record(entry: LogEntry): void {
  book.put(entry);
  clearTimeout(saveTimer);
  saveTimer = setTimeout(save, SAVE_DELAY_MS);
}

/** A private window's calls are explained in its console only. */
export const startTrace = (profile: string, options: Omit<TraceOptions, 'onChange'>) =>
  new Trace({ ...options, onChange: profile === 'private' ? undefined : record });

const gist = ({ origin, result, events }: LogEntry) =>
  JSON.stringify([origin, result, events.map((event) => ({ ...event, at: 0 }))]);

/** Logs a finding that may recur on every response, unless it is the latest of its origin already. */
export function logOnce(
  profile: string,
  source: Pick<TraceOptions, 'api' | 'origin' | 'topOrigin'>,
  write: (trace: Trace) => void,
): void {
  if (profile === 'private') return;
  const trace = new Trace({ ...source, revealSecrets: false });
  write(trace);
  const latest = book.entries.findLast(({ origin }) => origin === source.origin);
  const isChange = trace.entry.events.length === 0;
  if (isChange || !latest || gist(latest) !== gist(trace.entry)) record(trace.entry);
}

/** Keeps an options page up to date. */
export async function streamLog(port: Runtime.Port): Promise<void> {
  let stop = ignore as () => void;
  let connected = true;
  port.onDisconnect.addListener(() => {
    connected = false;
    stop();
  });
  await openLog();
  if (!connected) return;
  port.postMessage({ reset: book.entries });
  stop = book.subscribe((message) => port.postMessage(message));
}
