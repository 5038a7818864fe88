/** The points at which a proposal may depart from the drafts. With none set, this folder follows the drafts alone. */
import type { Failure } from '../diagnostics/failures.ts';
import type { CallOf, ProviderOptions } from '../messages/page.ts';
import type { Config } from '../protocol/config.ts';
import type { FindWellKnown } from '../protocol/well-known.ts';

/**
 * A provider that the user has chosen and the site has not named. Neither may learn of the other until the user
 * picks one of its accounts.
 */
export interface UnnamedProvider {
  configURL: string;
  /** What the site asks of it. Throws if the site has no use for it. */
  optionsFor(config: Config): ProviderOptions;
}

export interface Unnamed<Env> {
  /** Whether an entry of a call stands for unnamed providers. */
  isStandIn(entry: ProviderOptions): boolean;
  find(entries: ProviderOptions[], env: Env): Promise<UnnamedProvider[]>;
  /** The failure of a call that has no provider at all. */
  none(): Failure;
  includes(configUrl: string, env: Env): Promise<boolean>;
}

export interface Variations<Env, Tab> {
  maxActiveProviders?: number;
  findWellKnown?: FindWellKnown;
  unnamed?: Unnamed<Env>;
  serve?(call: CallOf<'register' | 'unregister'>, env: Env, tab: Tab): Promise<null>;
}
