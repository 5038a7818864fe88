import { IS_FIREFOX } from '../runtime/index.ts';

/**
 * Chromium closes the port of a page that goes into the back/forward cache. Firefox keeps it, and that page
 * can stop the event that tells the bridge.
 */
export const PORT_OUTLIVES_DOCUMENT = IS_FIREFOX;
