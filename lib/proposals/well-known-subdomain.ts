/**
 * https://github.com/w3c-fedid/FedCM/blob/main/explorations/well_known_subdomain.md
 *
 * The explainer asks the apex only once the subdomain has failed. We ask both at once, so that a provider with no
 * such subdomain loses no round trip.
 */
import { within } from '../async/timers.ts';
import { readConfig } from '../protocol/config.ts';
import type { Validation } from '../protocol/problems.ts';
import type { Answer } from '../protocol/responses.ts';
import {
  checkAgainstWellKnown,
  type FindWellKnown,
  type FoundWellKnown,
  readWellKnown,
  wellKnownUrl,
} from '../protocol/well-known.ts';
import { wellKnownRequest } from '../protocol/wire.ts';

/**
 * Once the file on the apex (the registrable domain) has accepted the config, the subdomain's file may still overrule
 * it. It gets this share of the time taken so far to arrive.
 */
const GRACE = 0.5;
const MIN_GRACE_MS = 50;

/** Undefined for an IP address, which has no subdomains. */
function subdomainUrl(configUrl: string): string | undefined {
  const url = new URL(wellKnownUrl(configUrl));
  return /^[\d.]+$|^\[/.test(url.hostname) ? undefined : `${url.protocol}//web-identity.${url.host}${url.pathname}`;
}

function passes(check: (validation: Validation) => unknown): boolean {
  const failures: string[] = [];
  check({ strict: false, earlierDrafts: true, problems: { fail: (code) => failures.push(code), warn() {} } });
  return failures.length === 0;
}

/** A subdomain's file counts only if it is valid. One with several `provider_urls` is not. */
const isUsable = (configUrl: string, { url, answer }: FoundWellKnown) =>
  passes((validation) => readWellKnown(configUrl, answer, validation, url));

const acceptsConfig = (configUrl: string, configAnswer: Answer, { answer }: FoundWellKnown) =>
  passes((validation) => {
    const [wellKnown, config] = [
      readWellKnown(configUrl, answer, validation),
      readConfig(configUrl, configAnswer, validation),
    ];
    if (wellKnown && config) checkAgainstWellKnown(config, wellKnown, validation);
  });

export const findOnSubdomain: FindWellKnown = async (configUrl, fetch, configAnswer) => {
  const start = Date.now();
  const ask = async (url: string): Promise<FoundWellKnown> => ({ url, answer: await fetch(wellKnownRequest(url)) });
  const url = subdomainUrl(configUrl);
  const ofApex = ask(wellKnownUrl(configUrl));
  if (!url) return ofApex;
  const ofSubdomain = ask(url).then(
    (found) => (isUsable(configUrl, found) ? found : undefined),
    () => undefined,
  );
  const afterApex = Promise.all([ofApex, configAnswer]).then(([apex, config]) =>
    acceptsConfig(configUrl, config, apex)
      ? within(Math.max(MIN_GRACE_MS, (Date.now() - start) * GRACE), ofSubdomain)
      : ofSubdomain,
  );
  return (await Promise.race([ofSubdomain, afterApex])) ?? ofApex;
};
