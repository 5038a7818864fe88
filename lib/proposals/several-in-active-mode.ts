/**
 * Chromium's `FedCmActiveModeMultipleIdentityProviders`. The chooser has a login row for each provider without
 * accounts already, so only the limit has to go.
 */
import type { Variations } from '../mediator/environment.ts';
import { MAX_PROVIDERS } from '../protocol/limits.ts';

export const severalInActiveMode: Variations = { maxActiveProviders: MAX_PROVIDERS };
