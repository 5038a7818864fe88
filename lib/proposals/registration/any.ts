/** `configURL: "any"`, which stands for the providers that the user has registered. */
import { Failure } from '../../diagnostics/failures.ts';
import type { Environment } from '../../mediator/environment.ts';
import { validation } from '../../mediator/validation.ts';
import type { Unnamed } from '../../mediator/variations.ts';
import { isPotentiallyTrustworthy } from '../../protocol/urls.ts';
import { readTypes } from './types.ts';

export const anyProvider: Unnamed<Environment> = {
  isStandIn: ({ configURL }) => configURL === 'any',

  async find(entries, env) {
    // An import may hold any URL.
    const registrations = (await env.profile.getRegistrations()).filter(({ configUrl }) =>
      isPotentiallyTrustworthy(new URL(configUrl)),
    );
    env.trace.add('gate', `Registered providers: ${registrations.length}.`);
    return registrations.map(({ configUrl: configURL }) => ({
      configURL,
      optionsFor(config) {
        const types = readTypes(config, validation(env).problems);
        const entry = entries.find(({ type }) => !type || types.includes(type));
        if (entry) return { ...entry, configURL };
        const wanted = entries.map(({ type }) => `"${type}"`).join(' or ');
        throw new Failure('no-registered-provider', `${configURL} does not have the type ${wanted}.`, {
          member: 'types',
          value: types,
        });
      },
    }));
  },

  none: () => new Failure('no-registered-provider'),

  includes: async (configUrl, { profile }) =>
    (await profile.getRegistrations()).some((other) => other.configUrl === configUrl),
};
