/** What the setting `proposals` turns on. To turn a proposal off for good, remove its line. */
import type { Environment } from '../mediator/environment.ts';
import type { Variations } from '../mediator/variations.ts';
import { registration } from './registration/index.ts';
import { severalInActiveMode } from './several-in-active-mode.ts';
import { findOnSubdomain } from './well-known-subdomain.ts';

export const PROPOSALS: Variations<Environment> = {
  ...registration,
  findWellKnown: findOnSubdomain,
  ...severalInActiveMode,
};
