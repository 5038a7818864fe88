import { isSameSite } from '../policy/sites.ts';
import { type Config, readConfig } from '../protocol/config.ts';
import { isSameOutage } from '../protocol/responses.ts';
import { checkAgainstWellKnown, readWellKnown, wellKnownUrl } from '../protocol/well-known.ts';
import { configRequest, wellKnownRequest } from '../protocol/wire.ts';
import type { Environment } from './environment.ts';
import { validateWhole } from './validation.ts';

/**
 * https://w3c-fedid.github.io/FedCM/#fetch-the-config-file
 *
 * The well-known file allows a provider one accounts URL. Otherwise it could hide the RP's name in
 * that URL, and learn from the cookies who visits which site.
 */
export async function fetchConfigFile(configUrl: string, env: Environment): Promise<Config> {
  const { caller, settings, send, signal, trace } = env;
  const skipped = settings.skipWellKnown.includes(new URL(configUrl).origin);
  const wellKnownAnswer = skipped ? undefined : send(wellKnownRequest(wellKnownUrl(configUrl)), signal);
  wellKnownAnswer?.catch(() => {});
  const configAnswer = await send(configRequest(configUrl), signal);

  if (!wellKnownAnswer || isSameSite(configUrl, caller.origin)) {
    const reason = skipped ? 'a developer setting skips it' : 'the provider is same-site';
    trace.add('gate', `The well-known file is not enforced: ${reason}.`);
    return validateWhole(env, (validation) => readConfig(configUrl, configAnswer, validation));
  }
  const answer = await wellKnownAnswer;
  return validateWhole(env, (validation) => {
    const wellKnown = readWellKnown(configUrl, answer, validation);
    if (isSameOutage(answer, configAnswer)) return undefined;
    const config = readConfig(configUrl, configAnswer, validation);
    if (config && wellKnown) checkAgainstWellKnown(config, wellKnown, validation);
    return config;
  });
}
