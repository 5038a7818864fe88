/** Sends requests to providers. */
import { type BackgroundKind, IS_FIREFOX } from '../runtime/index.ts';
import { createChromiumNetwork } from './chromium-exchange.ts';
import { sharingConnections } from './connection-shares.ts';
import type { Network } from './exchange.ts';
import { createFirefoxNetwork } from './firefox-exchange.ts';

export type { Exchange, Network } from './exchange.ts';
export { createRawSend, createSend } from './send.ts';

export function createNetwork(kind: BackgroundKind): Network {
  const network = IS_FIREFOX ? createFirefoxNetwork() : createChromiumNetwork(kind);
  return { ...network, exchange: sharingConnections(network.exchange) };
}
