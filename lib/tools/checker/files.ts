/** The well-known file, the config and the client metadata, which are all fetched without cookies. */

import { readTypes } from '../../proposals/registration/types.ts';
import { findOnSubdomain } from '../../proposals/well-known-subdomain.ts';
import { isSameSite } from '../../shared/policy/sites.ts';
import { type ClientMetadata, clientMetadataUrl, readClientMetadata } from '../../shared/protocol/client-metadata.ts';
import { type Config, readConfig } from '../../shared/protocol/config.ts';
import { isSameOutage } from '../../shared/protocol/responses.ts';
import { checkAgainstWellKnown, findOnApex, readWellKnown, wellKnownUrl } from '../../shared/protocol/well-known.ts';
import { clientMetadataRequest, configRequest, wellKnownRequest } from '../../shared/protocol/wire.ts';
import type { Check } from './check.ts';

/** Whether Chromium, which reads no file on a subdomain, would accept the one on the registrable domain. */
async function worksOnApex(check: Check, config: Config | undefined): Promise<boolean> {
  const { configUrl } = check.options;
  const answer = await check.fetch(wellKnownRequest(wellKnownUrl(configUrl)));
  let works = true;
  const fail = () => {
    works = false;
  };
  const warn = (code: string) => code === 'corp-would-block' && fail();
  const validation = { problems: { fail, warn }, strict: false, earlierDrafts: false };
  const wellKnown = readWellKnown(configUrl, answer, validation);
  if (config && wellKnown) checkAgainstWellKnown(config, wellKnown, validation);
  return works;
}

export async function checkFiles(ofWellKnown: Check, ofConfig: Check): Promise<Config | undefined> {
  const { configUrl, rpOrigin, proposals, registered, skipWellKnown } = ofConfig.options;
  const isSkipped = skipWellKnown?.includes(new URL(configUrl).origin);
  const fetchingConfig = ofConfig.fetch(configRequest(configUrl));
  const find = proposals ? findOnSubdomain : findOnApex;
  const [configAnswer, found] = await Promise.all([
    fetchingConfig,
    registered || isSkipped
      ? undefined
      : find(configUrl, (request) => ofWellKnown.fetch(request), fetchingConfig, ofConfig.options),
  ]);
  // Chromium fetches both files as an opaque origin, so any Cross-Origin-Resource-Policy but cross-origin stops it.
  const config = readConfig(configUrl, configAnswer, ofConfig.validation('error', 'error'));
  ofConfig.done();
  if (registered && config && readTypes(config, ofConfig.validation().problems).length === 0)
    ofConfig.find('warning', 'registration-without-types', configUrl);
  if (!found) {
    const reason = registered
      ? 'a registered provider needs none'
      : 'the setting skipWellKnown skips it, though other browsers will not';
    return ofWellKnown.notChecked(reason) ?? config;
  }
  // A same-site RP works without the well-known file, but no other does.
  const level = isSameSite(configUrl, rpOrigin) ? 'warning' : 'error';
  const { url, answer: wellKnownAnswer } = found;
  const isOnApex = url === wellKnownUrl(configUrl);
  if (!isOnApex && !(await worksOnApex(ofWellKnown, config)))
    ofWellKnown.find(
      level,
      'chromium-differs',
      `Chromium does not read ${url}. Serve the file at ${wellKnownUrl(configUrl)} too.`,
    );
  if (isSameOutage(wellKnownAnswer, configAnswer)) return ofWellKnown.notChecked('it fails as the config does');

  const validation = ofWellKnown.validation(level, isOnApex ? level : 'warning');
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
