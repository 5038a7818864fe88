/** Sends requests to providers. */
import { type BackgroundKind, IS_FIREFOX } from '../runtime/index.ts';
import { createChromiumNetwork } from './chromium-exchange.ts';
import type { Network } from './exchange.ts';
import { createFirefoxNetwork } from './firefox-exchange.ts';

export type { Exchange, Network } from './exchange.ts';
export { createSend } from './send.ts';

export const createNetwork = (kind: BackgroundKind): Network =>
  IS_FIREFOX ? createFirefoxNetwork() : createChromiumNetwork(kind);
