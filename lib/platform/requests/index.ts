/** Sends requests to providers. */
export { createChromiumExchange } from './chromium-exchange.ts';
export { createFirefoxExchange } from './firefox-exchange.ts';
export type { Exchange } from './own-requests.ts';
export { createNetwork } from './send.ts';
