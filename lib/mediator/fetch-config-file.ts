import { isSameSite } from '../shared/policy/sites.ts';
import { type Config, readConfig } from '../shared/protocol/config.ts';
import { isSameOutage } from '../shared/protocol/responses.ts';
import { checkAgainstWellKnown, findOnApex, readWellKnown } from '../shared/protocol/well-known.ts';
import { configRequest, type WireRequest } from '../shared/protocol/wire.ts';
import type { Environment } from './environment.ts';
import type { Answering } from './provider-overrides.ts';
import { forProvider, send } from './url-gate.ts';
import { validateWhole } from './validation.ts';

/**
 * https://w3c-fedid.github.io/FedCM/#fetch-the-config-file
 *
 * The well-known file allows a provider one accounts URL. Otherwise it could hide the RP's name in
 * that URL, and learn from the cookies who visits which site. `exemptedBy` skips that file, and is the reason
 * that the log gives.
 */
export async function fetchConfigFile(provider: Answering, env: Environment, exemptedBy?: string): Promise<Config> {
  const { caller, settings, trace, variations } = env;
  const configUrl = provider.configURL;
  const fetch = (request: WireRequest) => send(request, forProvider(provider, env));
  const isSkipped = settings.skipWellKnown.includes(new URL(configUrl).origin);
  const exemption = isSkipped ? 'a developer setting skips it' : exemptedBy;
  const fetchingConfig = fetch(configRequest(configUrl));
  const findWellKnown = variations?.findWellKnown ?? findOnApex;
  const finding = exemption ? undefined : findWellKnown(configUrl, fetch, fetchingConfig, settings);
  finding?.catch(() => {});
  const configAnswer = await fetchingConfig;

  if (!finding || isSameSite(configUrl, caller.origin)) {
    trace.add('gate', `The well-known file is not enforced: ${exemption ?? 'the provider is same-site'}.`);
    return validateWhole(env, (validation) => readConfig(configUrl, configAnswer, validation));
  }
  const { url, answer } = await finding;
  return validateWhole(env, (validation) => {
    const wellKnown = readWellKnown(configUrl, answer, validation, url);
    if (isSameOutage(answer, configAnswer)) return undefined;
    const config = readConfig(configUrl, configAnswer, validation);
    if (config && wellKnown) checkAgainstWellKnown(config, wellKnown, validation);
    return config;
  });
}

/** For `disconnect()` and `getUserInfo()`, whose provider has already signed the user in to the site. */
export const fetchConnectedConfig = async (provider: Answering, env: Environment) =>
  fetchConfigFile(provider, env, await env.variations?.findExemption?.(provider.configURL, env));
