/** The well-known file, the config and the client metadata, which are all fetched without cookies. */
import { isSameSite } from '../policy/sites.ts';
import { readTypes } from '../proposals/registration/types.ts';
import { findOnSubdomain } from '../proposals/well-known-subdomain.ts';
import { type ClientMetadata, clientMetadataUrl, readClientMetadata } from '../protocol/client-metadata.ts';
import { type Config, readConfig } from '../protocol/config.ts';
import { isSameOutage, readAnswer } from '../protocol/responses.ts';
import { checkAgainstWellKnown, findOnApex, readWellKnown, wellKnownUrl } from '../protocol/well-known.ts';
import { clientMetadataRequest, configRequest, wellKnownRequest } from '../protocol/wire.ts';
import type { Check } from './check.ts';

async function isOnApex(check: Check): Promise<boolean> {
  return 'json' in readAnswer(await check.fetch(wellKnownRequest(wellKnownUrl(check.options.configUrl))));
}

export async function checkFiles(ofWellKnown: Check, ofConfig: Check): Promise<Config | undefined> {
  const { configUrl, rpOrigin, proposals, registered } = ofConfig.options;
  const fetchingConfig = ofConfig.fetch(configRequest(configUrl));
  const find = proposals ? findOnSubdomain : findOnApex;
  const [configAnswer, found] = await Promise.all([
    fetchingConfig,
    registered ? undefined : find(configUrl, (request) => ofWellKnown.fetch(request), fetchingConfig, ofConfig.options),
  ]);
  const config = readConfig(configUrl, configAnswer, ofConfig.validation());
  ofConfig.done();
  if (!found) {
    if (config && readTypes(config, ofConfig.validation().problems).length === 0)
      ofConfig.find('warning', 'registration-without-types', configUrl);
    return ofWellKnown.notChecked('a registered provider needs none') ?? config;
  }
  const { url, answer: wellKnownAnswer } = found;
  if (url !== wellKnownUrl(configUrl) && !(await isOnApex(ofWellKnown)))
    ofWellKnown.find(
      'warning',
      'chromium-differs',
      `Chromium does not read ${url}. Serve the file at ${wellKnownUrl(configUrl)} too, if you can.`,
    );
  if (isSameOutage(wellKnownAnswer, configAnswer)) return ofWellKnown.notChecked('it fails as the config does');

  // A same-site RP works without the well-known file, but no other does.
  const validation = ofWellKnown.validation(isSameSite(configUrl, rpOrigin) ? 'warning' : 'error');
  const wellKnown = readWellKnown(configUrl, wellKnownAnswer, validation, url);
  if (config && wellKnown) checkAgainstWellKnown(config, wellKnown, validation);
  if (wellKnown && !config) ofWellKnown.notChecked('it loads, but there is no config to compare it with');
  else ofWellKnown.done();
  return config;
}

export async function checkClientMetadata(check: Check, config: Config): Promise<ClientMetadata | undefined> {
  const { clientId, rpOrigin } = check.options;
  if (!config.clientMetadataEndpoint) return check.notChecked('the config names no usable endpoint');
  const url = clientMetadataUrl(config.clientMetadataEndpoint, clientId, rpOrigin, rpOrigin);
  const answer = await check.fetch(clientMetadataRequest(url, rpOrigin));
  const metadata = readClientMetadata(url, answer, check.validation().problems);
  const failure = check.findings.find(({ code }) => code === 'client-metadata-failed');
  if (failure && check.isRefusalOfMadeUp(failure.code, answer)) check.notChecked('the client is made up');
  else check.done();
  return failure ? undefined : metadata;
}
