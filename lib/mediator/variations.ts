/** The points at which a proposal may depart from the drafts. With none set, this folder follows the drafts alone. */
import type { Call, ProviderOptions } from '../shared/messages/page.ts';
import type { Config } from '../shared/protocol/config.ts';
import type { FindWellKnown } from '../shared/protocol/well-known.ts';
import type { Answering } from './provider-overrides.ts';

/** An entry of a call's `providers`, once it has been checked. */
export type Entry = ProviderOptions & Answering;

/** One provider of a call, before anything is fetched. */
export interface ProviderSource extends Answering {
  /** Resolves to its config and to the RP's options for it. Rejects if it cannot serve this call. */
  fetchConfig(signal: AbortSignal): Promise<{ config: Config; options: Entry }>;
  /** It gets nothing that could name the RP, such as a hint or a metadata request, until the user picks an account. */
  isUnnamed?: boolean;
}

/** `Env` is a parameter only because environment.ts imports this file. */
export interface Variations<Env> {
  maxActiveProviders?: number;
  /** In place of `findOnApex`. */
  findWellKnown?: FindWellKnown;
  /** Whether an entry stands for providers that the page does not name. It must not learn if there are any. */
  isWildcard?(entry: ProviderOptions): boolean;
  /** The providers for such entries. Throws if the call is left with none. */
  findUnnamed?(wildcards: Entry[], named: Entry[], env: Env): Promise<ProviderSource[]>;
  /** Why `disconnect()` and `getUserInfo()` need no well-known file of this provider, if they do not. */
  findExemption?(configUrl: string, env: Env): Promise<string | undefined>;
  /** Serves the methods that the drafts lack. */
  serve?(call: Call, env: Env): Promise<null> | undefined;
}
