/** Sends requests to providers. */
import { type BackgroundKind, IS_FIREFOX } from '../runtime/index.ts';
import { createChromiumNetwork } from './chromium-exchange.ts';
import type { Network } from './exchange.ts';
import { createFirefoxNetwork } from './firefox-exchange.ts';
import { limitingPictures } from './picture-limit.ts';

export type { Exchange, Network } from './exchange.ts';
export { createCookieCheck } from './request-cookies.ts';
export { createRawSend, createSend } from './send.ts';

export function createNetwork(kind: BackgroundKind): Network {
  const network = IS_FIREFOX ? createFirefoxNetwork() : createChromiumNetwork(kind);
  return { ...network, exchange: limitingPictures(network.exchange) };
}
