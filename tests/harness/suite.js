// Which tests `npm test` leaves to `npm run test:full`.
import { createHash } from 'node:crypto';
import { BROWSERS } from './launch.js';

/** The options of a test that only the full suite runs. */
export const FULL_ONLY = { tags: ['full'] };

export const fullOnlyIf = (condition) => (condition ? FULL_ONLY : {});

/** For a test that starts a browser of its own. Firefox is the slower one to start. */
export const firefoxInFullOnly = (name) => fullOnlyIf(name === 'firefox');

/** The browser in which `npm test` runs a test that it runs in only one. The title decides, so both get their share. */
export const browserFor = (title) => BROWSERS[createHash('sha256').update(title).digest()[0] % BROWSERS.length];
