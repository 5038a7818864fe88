/**
 * Nearly every page load wakes the background, which is costly. In Chromium each wake-up empties the back/forward cache
 * of every tab, because the background adds its `webRequest` listeners anew. In Firefox it slows the page.
 */
import { browser } from 'wxt/browser';
import { delay } from '../../shared/async/timers.ts';
import { createKeepAwake } from '../runtime/index.ts';

/** As long as Chromium keeps a page in that cache. */
const AWAKE_MS = 10 * 60_000;

/** Must be called as the background starts. Unlike a response, this event also comes for a page from a cache. */
export function stayAwakeAfterNavigations(): void {
  const keepAwake = createKeepAwake();
  browser.webNavigation.onCommitted.addListener(({ frameId }) => void (frameId === 0 && keepAwake(delay(AWAKE_MS))), {
    url: [{ schemes: ['http', 'https'] }],
  });
}
