/** What the setting `proposals` turns on. To remove a proposal, remove its line and its module. */
import type { Variations } from '../mediator/environment.ts';
import { registration } from './registration/index.ts';
import { severalInActiveMode } from './several-in-active-mode.ts';
import { findOnSubdomain } from './well-known-subdomain.ts';

export const PROPOSALS: Variations = {
  ...registration,
  findWellKnown: findOnSubdomain,
  ...severalInActiveMode,
};
