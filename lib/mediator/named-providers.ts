/** Providers as the drafts have them: each entry of a call's `providers` names one by its config URL. */
import type { ProviderOptions } from '../shared/messages/page.ts';
import type { Environment } from './environment.ts';
import { fetchConfigFile } from './fetch-config-file.ts';
import { checkConfigUrl } from './gates.ts';
import { forProvider } from './url-gate.ts';
import type { Entry, ProviderPlan, ProviderSource } from './variations.ts';

export const checkNamedEntry = (entry: ProviderOptions, env: Environment): Entry => ({
  ...entry,
  ...checkConfigUrl('get', entry.configURL, env),
});

export const namedProvider = (options: Entry, env: Environment): ProviderSource => ({
  configURL: options.configURL,
  inPlaceOf: options.inPlaceOf,
  fetchConfig: async (signal) => ({
    config: await fetchConfigFile(options.configURL, forProvider(options, { ...env, signal })),
    options,
  }),
  metadataTiming: 'after-accounts',
  passesHints: true,
});

export const planNamedProviders = (named: Entry[]): ProviderPlan<Environment> => ({
  named,
  mayOpenEarly: true,
  alwaysDelaysRejection: false,
  findSources: async (env) => ({ first: named.map((options) => namedProvider(options, env)) }),
});
