import { browser } from 'wxt/browser';
import { create } from 'zustand';
import type { BackgroundToLog, LogEntry } from '../../lib/messages/log.ts';
import { LOG_PORT } from '../../lib/messages/ports.ts';
import { sendCommand } from '../shared/send-command.ts';
import { useSettings } from '../shared/settings-store.ts';
import { counted } from './describe-removal.ts';
import { forgetUndoables, perform } from './status-store.ts';

const RECONNECT_MS = 500;
const UNDO_TOPIC = 'log';

interface Log {
  /** What the background holds, newest first. */
  live: LogEntry[];
  /** Older entries that only this page holds: they were cleared and brought back, or pushed out while selected. */
  kept: LogEntry[];
  /** Absent while the view follows the newest entry. */
  selectedId?: string;
}

export const useLog = create<Log>(() => ({ live: [], kept: [] }));

export const select = (selectedId: string | undefined) => useLog.setState({ selectedId });

/** The background tells no more of an entry that it has let go. */
const closed = (entry: LogEntry) => ({ ...entry, result: entry.result ?? 'Unknown: it left the log before it ended' });

function keep(entries: LogEntry[]): void {
  const all = [...entries.map(closed), ...useLog.getState().kept];
  useLog.setState({ kept: all.toSorted((a, b) => b.startedAt - a.startedAt) });
}

function apply(message: BackgroundToLog): void {
  if ('reset' in message) {
    useLog.setState({ live: message.reset.toReversed() });
    return;
  }
  const { entry, dropped } = message;
  const { live, selectedId } = useLog.getState();
  const left = live.filter(({ id }) => !dropped.includes(id));
  const isKnown = left.some(({ id }) => id === entry.id);
  useLog.setState({ live: isKnown ? left.map((old) => (old.id === entry.id ? entry : old)) : [entry, ...left] });
  if (selectedId && dropped.includes(selectedId)) keep(live.filter(({ id }) => id === selectedId));
}

export const clearLog = () =>
  perform(async () => {
    const { live, kept } = useLog.getState();
    const entries = [...live, ...kept];
    await sendCommand('clearLog');
    useLog.setState({ kept: [], selectedId: undefined });
    if (entries.length === 0) return undefined;
    const text = `Cleared ${counted(entries.length, 'entry', 'entries')} from the log.`;
    return { text, topic: UNDO_TOPIC, undo: () => keep(entries) };
  });

/** It reconnects, because the port closes whenever the idle background is stopped. */
function connect(): void {
  const port = browser.runtime.connect({ name: LOG_PORT });
  port.onMessage.addListener((message) => apply(message as BackgroundToLog));
  port.onDisconnect.addListener(() => setTimeout(connect, RECONNECT_MS));
}

/** Keeps the store up to date. */
export function followLog(): void {
  connect();
  // The background clears its log when secrets are hidden again, and no copy here may outlast that.
  useSettings.subscribe(async ({ settings }, before) => {
    if (!before.settings?.revealSecrets || settings?.revealSecrets) return;
    await forgetUndoables(UNDO_TOPIC);
    useLog.setState({ kept: [], selectedId: undefined });
  });
}
