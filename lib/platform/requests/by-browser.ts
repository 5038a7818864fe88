import { IS_FIREFOX } from '../runtime/index.ts';
import { exchangeInChromium } from './chromium-exchange.ts';
import { removeLeftoverRules } from './chromium-session-rules.ts';
import { exchangeInFirefox } from './firefox-exchange.ts';

export const exchange = IS_FIREFOX ? exchangeInFirefox : exchangeInChromium;

/** Firefox's listeners go with the background that added them. */
export const clearAfterKilledBackground = IS_FIREFOX ? async () => {} : removeLeftoverRules;
