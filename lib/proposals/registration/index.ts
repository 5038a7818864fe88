/** https://github.com/w3c-fedid/idp-registration */
import type { Variations } from '../../mediator/environment.ts';
import { checkEntry, planProviders } from './any.ts';
import { register, unregister } from './register.ts';
import { fetchConnectedConfig } from './registered-provider.ts';

export const registration: Variations = {
  checkEntry,
  planProviders,
  fetchConnectedConfig,
  serve: (call, env, tab) =>
    call.method === 'register' ? register(call.configURL, env, tab) : unregister(call.configURL, env),
};
