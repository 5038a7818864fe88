/** Sends requests to providers. */
export { clearAfterKilledBackground } from './by-browser.ts';
export { createSend } from './send.ts';
