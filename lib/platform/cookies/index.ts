/** The browser's cookie stores. */
export { type CookieApi, createCookieApi } from './cookie-api.ts';
export { CookieJar } from './cookie-jar.ts';
export { createMarkerJar, MARKER_NAME } from './marker-jar.ts';
export { createStoreCookies, type StoreCookies } from './store-cookies.ts';
