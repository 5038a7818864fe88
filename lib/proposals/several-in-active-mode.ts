/**
 * Chromium's `FedCmActiveModeMultipleIdentityProviders`. The chooser already has a login row for each provider without
 * accounts, so this only raises the limit.
 */
import { MAX_PROVIDERS } from '../shared/protocol/limits.ts';

export const severalInActiveMode = { maxActiveProviders: MAX_PROVIDERS };
