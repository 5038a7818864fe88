/**
 * https://github.com/w3c-fedid/FedCM/blob/main/explorations/well_known_subdomain.md
 *
 * In the explainer, a file on the subdomain overrules the one on the apex (the registrable domain). That would fail a
 * provider with wildcard DNS, whose server answers for the subdomain without meaning to. So we ask both at once, and
 * take the first file that accepts the config. A site can thus have two configs accepted, and no more.
 */
import { readConfig } from '../shared/protocol/config.ts';
import type { Validation } from '../shared/protocol/problems.ts';
import type { Answer } from '../shared/protocol/responses.ts';
import {
  checkAgainstWellKnown,
  type FindWellKnown,
  type FoundWellKnown,
  readWellKnown,
  wellKnownUrl,
} from '../shared/protocol/well-known.ts';
import { wellKnownRequest } from '../shared/protocol/wire.ts';

type Rules = Omit<Validation, 'problems'>;

/** Undefined for an IP address, which has no subdomains. */
function subdomainUrl(configUrl: string): string | undefined {
  const url = new URL(wellKnownUrl(configUrl));
  return /^[\d.]+$|^\[/.test(url.hostname) ? undefined : `${url.protocol}//web-identity.${url.host}${url.pathname}`;
}

/** A file is valid if it has no fault of its own. One with several `provider_urls` has. */
function judge(configUrl: string, configAnswer: Answer, { url, answer }: FoundWellKnown, rules: Rules) {
  let faults = 0;
  const counting: Validation = { ...rules, problems: { fail: () => void faults++, warn() {} } };
  const wellKnown = readWellKnown(configUrl, answer, counting, url);
  if (!wellKnown || faults > 0) return 'invalid';
  // A broken config fails the call whichever file is taken, so it is no reason to wait for the other.
  const config = readConfig(configUrl, configAnswer, { ...rules, problems: { fail() {}, warn() {} } });
  if (config) checkAgainstWellKnown(config, wellKnown, counting);
  return faults > 0 ? 'refuses' : 'accepts';
}

export const findOnSubdomain: FindWellKnown = async (configUrl, fetch, configAnswer, rules) => {
  async function ask(url: string) {
    const [answer, config] = await Promise.all([fetch(wellKnownRequest(url)), configAnswer]);
    return { url, answer, verdict: judge(configUrl, config, { url, answer }, rules) };
  }
  const url = subdomainUrl(configUrl);
  const ofApex = ask(wellKnownUrl(configUrl));
  const asked = url ? [ofApex, ask(url)] : [ofApex];
  const accepting = asked.map((asking) =>
    asking.then((file) => (file.verdict === 'accepts' ? file : Promise.reject())),
  );
  try {
    return await Promise.any(accepting);
  } catch {
    // The call fails. The first valid file explains that best.
    const files = await Promise.all(asked.map((asking) => asking.catch(() => undefined)));
    return files.find((file) => file?.verdict === 'refuses') ?? ofApex;
  }
};
