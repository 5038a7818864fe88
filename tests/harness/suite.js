// Which tests `npm test` leaves to `npm run test:full`.
import { BROWSERS } from './launch.js';

/** The options of a test that only the full suite runs. */
export const FULL_ONLY = { tags: ['full'] };

export const fullOnlyIf = (condition) => (condition ? FULL_ONLY : {});

/** For a test that starts a browser of its own. Firefox is the slower one to start. */
export const firefoxInFullOnly = (name) => fullOnlyIf(name === 'firefox');

/** Where a test runs that has chosen the browser `name`: there, unless `BROWSERS` leaves only the other one. */
export const chosenBrowser = (name) => (BROWSERS.includes(name) ? name : BROWSERS[0]);
