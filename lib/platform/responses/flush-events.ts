import { IS_FIREFOX } from '../runtime/index.ts';
import { probe } from './own-probe.ts';

/**
 * Settles once the `webRequest` events of all earlier responses have been delivered.
 *
 * Chromium sends every event at once. Firefox holds them back until it is idle, for up to 250 ms, so a page's
 * call can overtake the headers of its own document. But an event for a blocking listener is sent at once, after
 * all that are waiting.
 */
export async function flushEvents(): Promise<void> {
  if (IS_FIREFOX) await probe();
}
