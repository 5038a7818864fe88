/** https://github.com/w3c-fedid/idp-registration */
import type { Variations } from '../../mediator/environment.ts';
import { anyProvider } from './any.ts';
import { register, unregister } from './register.ts';

export const registration: Variations = {
  unnamed: anyProvider,
  serve: (call, env, tab) =>
    call.method === 'register' ? register(call.configURL, env, tab) : unregister(call.configURL, env),
};
