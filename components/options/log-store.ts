import { browser } from 'wxt/browser';
import { create } from 'zustand';
import type { BackgroundToLog, LogEntry } from '../../lib/messages/log.ts';
import { LOG_PORT } from '../../lib/messages/ports.ts';

const RECONNECT_MS = 500;

/** Newest first. */
export const useLog = create<{ entries: LogEntry[] }>(() => ({ entries: [] }));

function apply(entries: LogEntry[], message: BackgroundToLog): LogEntry[] {
  if ('reset' in message) return message.reset.toReversed();
  const { entry, dropped } = message;
  const kept = entries.filter(({ id }) => !dropped.includes(id));
  return kept.some(({ id }) => id === entry.id)
    ? kept.map((old) => (old.id === entry.id ? entry : old))
    : [entry, ...kept];
}

/** Keeps the store up to date. It reconnects, because the port closes whenever the idle background is stopped. */
export function followLog(): void {
  const port = browser.runtime.connect({ name: LOG_PORT });
  port.onMessage.addListener((message) =>
    useLog.setState(({ entries }) => ({ entries: apply(entries, message as BackgroundToLog) })),
  );
  port.onDisconnect.addListener(() => setTimeout(followLog, RECONNECT_MS));
}
