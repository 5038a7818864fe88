/**
 * https://github.com/w3c-fedid/idp-registration
 *
 * This folder has its rules. Other code only carries its data: the page's two methods, the consent dialog, the stored
 * list and its view, the failure codes, and the tools that test it.
 */
import type { Environment } from '../../mediator/environment.ts';
import type { Variations } from '../../mediator/variations.ts';
import { findRegistered } from './any.ts';
import { register, unregister } from './register.ts';
import { isRegistered, VOUCHED_FOR } from './registered-provider.ts';

export const registration: Variations<Environment> = {
  // `connect-src` does not apply to it: the site cannot list providers it does not know, and a violation names one.
  isWildcard: ({ configURL }) => configURL === 'any',
  findUnnamed: findRegistered,
  findExemption: async (configUrl, env) => ((await isRegistered(configUrl, env)) ? VOUCHED_FOR : undefined),
  serve(call, env) {
    if (call.method === 'register') return register(call.configURL, env);
    return call.method === 'unregister' ? unregister(call.configURL, env) : undefined;
  },
};
