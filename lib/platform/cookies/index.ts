/** The browser's cookie stores. */
export { type CookieApi, cookieApi } from './cookie-api.ts';
export { CookieJar } from './cookie-jar.ts';
export { createMarkerJar, isSitesOwn, MARKER_NAME, type MarkerParts, NO_MARKERS } from './marker-jar.ts';
export { createStoreCookies, type StoreCookies } from './store-cookies.ts';
