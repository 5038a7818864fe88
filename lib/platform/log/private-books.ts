/** The log of a private tab. It exists only while a DevTools panel shows that tab, and is never saved. */
import { LogBook } from '../../shared/diagnostics/log-book.ts';

/** The call that wakes the background may be over before an open panel has reconnected. It waits this long for one. */
const RECONNECT_MS = 5000;

export function createPrivateBooks(now: () => number) {
  const books = new Map<number, { book: LogBook; holders: number }>();
  const startedAt = now();

  /** The tab's book lasts until every holder has called `release`. */
  function hold(tabId: number): { book: LogBook; release(): void } {
    const held = books.get(tabId) ?? { book: new LogBook(), holders: 0 };
    books.set(tabId, held);
    held.holders++;
    return { book: held.book, release: () => void (--held.holders === 0 && books.delete(tabId)) };
  }

  return {
    hold,
    /** Undefined if nobody looks at that tab. */
    find(tabId: number | undefined): LogBook | undefined {
      if (tabId === undefined) return undefined;
      const age = now() - startedAt;
      if (!books.has(tabId) && age >= 0 && age < RECONNECT_MS) setTimeout(hold(tabId).release, RECONNECT_MS - age);
      return books.get(tabId)?.book;
    },
    all: () => [...books.values()].map(({ book }) => book),
  };
}
