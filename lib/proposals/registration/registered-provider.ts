/**
 * A registered provider is one that the user has registered, and that a site asks for with `configURL: "any"`.
 * This file keeps it from learning which site is asking until the user has picked one of its accounts.
 */

import type { Environment } from '../../mediator/environment.ts';
import { fetchConfigFile } from '../../mediator/fetch-config-file.ts';
import { validation } from '../../mediator/validation.ts';
import type { ProviderSource } from '../../mediator/variations.ts';
import { Failure } from '../../shared/diagnostics/failures.ts';
import type { ProviderOptions } from '../../shared/messages/page.ts';
import type { Config } from '../../shared/protocol/config.ts';
import { readTypes } from './types.ts';

export const isRegistered = async (configUrl: string, { profile }: Environment) =>
  (await profile.getRegistrations()).some((other) => other.configUrl === configUrl);

/**
 * Why a registered provider needs no well-known file. That file keeps a site from putting its own name into the config
 * URL, and no site chooses this one.
 */
export const VOUCHED_FOR = 'the user vouches for the config';

export const fetchRegisteredConfig = (configURL: string, env: Environment) =>
  fetchConfigFile({ configURL }, env, VOUCHED_FOR);

/** The first of the `"any"` entries whose `type` the config lists, or that has none. */
function findEntryFor(configURL: string, config: Config, entries: ProviderOptions[], env: Environment) {
  const types = readTypes(config, validation(env).problems);
  const entry = entries.find(({ type }) => !type || types.includes(type));
  if (entry) return entry;
  const wanted = entries.map(({ type }) => `"${type}"`).join(' or ');
  throw new Failure('no-registered-provider', `${configURL} does not have the type ${wanted}.`, {
    member: 'types',
    value: types,
  });
}

/** `entries` are the call's entries with `configURL: "any"`. */
export const registeredProvider = (
  configURL: string,
  entries: ProviderOptions[],
  env: Environment,
): ProviderSource => ({
  configURL,
  async fetchConfig(signal) {
    const config = await fetchRegisteredConfig(configURL, { ...env, signal });
    const options = { ...findEntryFor(configURL, config, entries, env), configURL };
    env.trace.addProvider({ ...options, isRegistered: true });
    return { config, options };
  },
  // A registered URL may belong to one person.
  isUnnamed: true,
});
