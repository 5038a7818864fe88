import { browser } from 'wxt/browser';
import { create } from 'zustand';
import { ignore } from '../../lib/shared/async/ignore.ts';
import type { BackgroundToLog, LogEntry } from '../../lib/shared/messages/log.ts';
import { LOG_PORT } from '../../lib/shared/messages/ports.ts';
import { sendCommand } from '../shared/send-command.ts';
import { useSettings } from '../shared/settings-store.ts';
import { counted } from './describe-removal.ts';
import { forgetUndoables, perform } from './status-store.ts';

const RECONNECT_MS = 500;
const UNDO_TOPIC = 'log';
/** As many as the background's log holds. */
const MAX_PRIVATE_ENTRIES = 200;

interface Log {
  /** What the background holds, newest first. */
  live: LogEntry[];
  /**
   * Older entries that only this page holds: they were cleared and brought back, pushed out while selected, or are of
   * a private tab.
   */
  kept: LogEntry[];
  /** Absent while the view follows the newest entry. */
  selectedId?: string;
}

export const useLog = create<Log>(() => ({ live: [], kept: [] }));

export const allEntries = ({ live, kept }: Log) => [
  ...live,
  ...kept.filter(({ id }) => !live.some((entry) => entry.id === id)),
];

export const select = (selectedId: string | undefined) => useLog.setState({ selectedId });

/** The background tells no more of an entry that it has let go. */
const closed = (entry: LogEntry) => ({ ...entry, result: entry.result ?? 'Unknown: it left the log before it ended' });

function keep(entries: LogEntry[]): void {
  const all = allEntries({ live: entries.map(closed), kept: useLog.getState().kept });
  useLog.setState({ kept: all.toSorted((a, b) => b.startedAt - a.startedAt) });
}

/** For before a new background sends its log, which has none of the last one's private entries. */
export function keepPrivateEntries(): void {
  keep(useLog.getState().live.filter(({ profile }) => profile === 'private'));
  useLog.setState(({ kept }) => ({ kept: kept.slice(0, MAX_PRIVATE_ENTRIES) }));
}

export function applyToLog(message: BackgroundToLog | { entry?: undefined; dropped: string[] }): void {
  if ('reset' in message) {
    useLog.setState({ live: message.reset.toReversed() });
    return;
  }
  const { entry, dropped } = message;
  const { live, selectedId } = useLog.getState();
  const left = live.filter(({ id }) => !dropped.includes(id));
  const isNew = entry && !left.some(({ id }) => id === entry.id);
  useLog.setState({ live: isNew ? [entry, ...left] : left.map((old) => (old.id === entry?.id ? entry : old)) });
  if (selectedId && dropped.includes(selectedId)) keep(live.filter(({ id }) => id === selectedId));
}

function forget(entries: LogEntry[]): void {
  const isLeft = ({ id }: LogEntry) => !entries.some((entry) => entry.id === id);
  useLog.setState(({ live }) => ({ live: live.filter(isLeft), kept: [], selectedId: undefined }));
}

/** Of one tab, or of all. */
export const clearLog = (tabId?: number) =>
  perform(async () => {
    const entries = allEntries(useLog.getState());
    await sendCommand('clearLog', { tabId });
    forget(entries);
    if (entries.length === 0) return undefined;
    const text = `Cleared ${counted(entries.length, 'entry', 'entries')} from the log.`;
    return { text, topic: UNDO_TOPIC, undo: () => keep(entries) };
  });

/** It reconnects, because the port closes whenever the idle background is stopped. */
function connect(): void {
  const port = browser.runtime.connect({ name: LOG_PORT });
  port.onMessage.addListener((message) => applyToLog(message as BackgroundToLog));
  port.onDisconnect.addListener(() => setTimeout(connect, RECONNECT_MS));
}

/** The background clears its log when secrets are hidden again, and no copy here may outlast that. */
export function forgetSecretsOnceHidden(): void {
  useSettings.subscribe(async ({ settings }, before) => {
    if (!before.settings?.revealSecrets || settings?.revealSecrets) return;
    const entries = allEntries(useLog.getState());
    await forgetUndoables(UNDO_TOPIC);
    forget(entries);
  });
}

/** Keeps the store up to date with the whole log. */
export function followLog(): void {
  connect();
  // Cleared cookies cause no event. This makes the background look, and drop those sites' entries.
  addEventListener('focus', () => sendCommand('getLog').catch(ignore));
  forgetSecretsOnceHidden();
}
