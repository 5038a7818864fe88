/** The browser's cookie stores. */
export { areCookiesBlocked, CookieJar } from './cookie-jar.ts';
export { createMarkerJar } from './marker-jar.ts';
export { storeCookies } from './store-cookies.ts';
