/** The log of a private tab. It exists only while a DevTools panel shows that tab, and is never saved. */
import { LogBook } from '../../shared/diagnostics/log-book.ts';

/** The call that wakes the background may be over before an open panel has reconnected. It waits this long for one. */
const RECONNECT_MS = 5000;

export function createPrivateBooks() {
  const books = new Map<number, { book: LogBook; holders: number }>();
  const reconnecting = new AbortController();
  setTimeout(() => reconnecting.abort(), RECONNECT_MS);

  /** The tab's book lasts until each holder's signal has aborted. */
  function hold(tabId: number, until: AbortSignal): LogBook {
    const held = books.get(tabId) ?? { book: new LogBook(), holders: 0 };
    books.set(tabId, held);
    held.holders++;
    until.addEventListener('abort', () => --held.holders === 0 && books.delete(tabId));
    return held.book;
  }

  return {
    hold,
    /** Undefined if nobody looks at that tab. */
    find(tabId: number | undefined): LogBook | undefined {
      if (tabId === undefined) return undefined;
      return reconnecting.signal.aborted ? books.get(tabId)?.book : hold(tabId, reconnecting.signal);
    },
    all: () => [...books.values()].map(({ book }) => book),
  };
}
