/** The line between the background and the DevTools panel. */
import type { BackgroundToLog } from './log.ts';

/** `dropped` alone names entries that another tab's have pushed out of the log. */
export type BackgroundToPanel = BackgroundToLog | { dropped: string[] } | { stateChanged: true };

/**
 * The core sets this key in session storage as it starts, and removes it again. A panel reconnects only then. If it
 * woke the background itself, a page could tell from its quick answers that the panel is open.
 *
 * Chromium's incognito background shares that storage with the normal one, and so has a key of its own.
 */
export const coreStartKey = (isChromiumIncognito: boolean) => `core-started${isChromiumIncognito ? '-incognito' : ''}`;
