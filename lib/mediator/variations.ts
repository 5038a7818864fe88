/**
 * The points at which a proposal may depart from the drafts. With none set, this folder follows the drafts alone.
 * `Env` and `Tab` are type parameters only because environment.ts, which defines them, imports this file.
 */
import type { Failure } from '../shared/diagnostics/failures.ts';
import type { CallOf, ProviderOptions } from '../shared/messages/page.ts';
import type { Config } from '../shared/protocol/config.ts';
import type { FindWellKnown } from '../shared/protocol/well-known.ts';
import type { Answering } from './provider-overrides.ts';

/** An entry of a call's `providers`, once it has been checked. */
export type Entry = ProviderOptions & Answering;

/** One provider of a call, before anything is fetched: where it is, and what it may be told of the RP. */
export interface ProviderSource extends Answering {
  /** Resolves to its config and to the RP's options for it. Rejects if it cannot serve this call. */
  fetchConfig(signal: AbortSignal): Promise<{ config: Config; options: Entry }>;
  /** When its client metadata is fetched: once its accounts are known, or once the user has picked one. */
  metadataTiming: 'after-accounts' | 'after-pick';
  /** Whether the RP's login and domain hints may be added to its login URL. */
  passesHints: boolean;
}

export interface ProviderSources {
  /** Auto re-authentication considers only these. */
  first: ProviderSource[];
  /** Fetched only once auto re-authentication is ruled out. */
  deferred?: ProviderSource[];
  /** The call's failure if both lists are empty. */
  failureIfNone?: Failure;
}

/** How one call gets from the entries of its `providers` to actual providers. The drafts' is in named-providers.ts. */
export interface ProviderPlan<Env> {
  /** The entries that name a provider by its config URL. */
  named: Entry[];
  /** Whether the loading view may open before there is anything to choose. */
  mayOpenEarly: boolean;
  /** Whether the rejection delay applies in active mode too. */
  alwaysDelaysRejection: boolean;
  findSources(env: Env): Promise<ProviderSources>;
}

export interface Variations<Env, Tab> {
  maxActiveProviders?: number;
  /** In place of `findOnApex`. */
  findWellKnown?: FindWellKnown;
  /** In place of `checkNamedEntry`. */
  checkEntry?(entry: ProviderOptions, env: Env): Entry;
  /** In place of `planNamedProviders`. */
  planProviders?(entries: Entry[]): ProviderPlan<Env>;
  /** In place of `fetchConfigFile`, for `disconnect()` and `getUserInfo()`. */
  fetchConnectedConfig?(configUrl: string, env: Env): Promise<Config>;
  /** Serves the methods that the drafts lack. */
  serve?(call: CallOf<'register' | 'unregister'>, env: Env, tab: Tab): Promise<null>;
}
