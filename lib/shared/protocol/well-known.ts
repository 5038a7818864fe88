import { registrableDomain } from '../policy/sites.ts';
import type { Config } from './config.ts';
import { extractMimeType } from './json.ts';
import { optionalString } from './members.ts';
import type { Validation } from './problems.ts';
import { type Answer, readAnswer, reportFault, reportHttpAuthentication, warnOfCorp } from './responses.ts';
import { isLoopbackHost, WELL_KNOWN_PATH } from './urls.ts';
import { type WireRequest, wellKnownRequest } from './wire.ts';

export interface WellKnown {
  url: string;
  providerUrls: string[];
  endpoints?: { accounts: string; login: string };
}

/** On the registrable domain with no port; a loopback host keeps both host and port. */
export function wellKnownUrl(configUrl: string): string {
  const { protocol, host, hostname } = new URL(configUrl);
  const root = isLoopbackHost(hostname) ? host : (registrableDomain(hostname) ?? hostname);
  return `${protocol}//${root}${WELL_KNOWN_PATH}`;
}

export interface FoundWellKnown {
  url: string;
  answer: Answer;
}

export type FindWellKnown = (
  configUrl: string,
  fetch: (request: WireRequest) => Promise<Answer>,
  configAnswer: Promise<Answer>,
  /** Those by which the file will be judged. */
  rules: Omit<Validation, 'problems'>,
) => Promise<FoundWellKnown>;

export const findOnApex: FindWellKnown = async (configUrl, fetch) => {
  const url = wellKnownUrl(configUrl);
  return { url, answer: await fetch(wellKnownRequest(url)) };
};

export function readWellKnown(
  configUrl: string,
  answer: Answer,
  { problems }: Validation,
  url = wellKnownUrl(configUrl),
): WellKnown | undefined {
  warnOfCorp(url, answer, problems);
  if (reportHttpAuthentication(url, answer, problems.fail)) return undefined;
  const read = readAnswer(answer);
  if ('fault' in read) {
    const configHost = new URL(configUrl).host;
    if (isAbsent(answer) && configHost !== new URL(url).host) {
      problems.fail('well-known-not-on-site', `${url}: ${read.detail} A copy on ${configHost} is never read.`, answer);
    } else if (read.fault === 'wrong-mime-type' && 'body' in answer && isHtmlPage(answer)) {
      problems.fail('well-known-is-html', `${url} answered with an HTML page.`, answer);
    } else reportFault('well-known', url, read, answer, problems);
    return undefined;
  }

  const resolve = (text?: string) => (text ? URL.parse(text, url)?.href : undefined);
  const { provider_urls: given } = read.json;
  const listed = Array.isArray(given) && given.every((item) => typeof item === 'string') ? given : [];
  if (given !== undefined && listed.length === 0) {
    const detail = `"provider_urls" in ${url} is empty, or is not an array of strings.`;
    problems.fail('well-known-invalid', detail, { member: 'provider_urls', value: given });
    return undefined;
  }
  const providerUrls = [...new Set(listed.map((text) => URL.parse(text, url)?.href ?? text))];
  const accounts = resolve(optionalString(read.json, 'accounts_endpoint', problems));
  const login = resolve(optionalString(read.json, 'login_url', problems));
  if (accounts && login) return { url, providerUrls, endpoints: { accounts, login } };
  if (providerUrls.length === 0) {
    problems.fail('well-known-invalid', `${url} names no config URL and no pair of endpoints.`, answer);
    return undefined;
  }
  if (providerUrls.length > 1) {
    problems.fail('well-known-too-many-providers', `${url} lists ${providerUrls.length} provider_urls.`, {
      member: 'provider_urls',
      value: given,
    });
  }
  return { url, providerUrls };
}

/** Whether the file seems not to exist. A bad certificate or a blocked request is no sign of that. */
function isAbsent(answer: Answer): boolean {
  if (!('fault' in answer)) return answer.status === 404;
  return answer.fault === 'unreachable' && answer.reason !== 'untrusted-certificate' && answer.reason !== 'blocked';
}

function isHtmlPage(response: Extract<Answer, { body: Uint8Array }>): boolean {
  const start = new TextDecoder().decode(response.body.subarray(0, 256)).trimStart();
  return extractMimeType(response) === 'text/html' && start.startsWith('<');
}

/** https://w3c-fedid.github.io/FedCM/#fetch-the-config-file-check-accounts-and-login-url-step */
export function checkAgainstWellKnown(config: Config, wellKnown: WellKnown, { problems, strict }: Validation) {
  const { url, endpoints, providerUrls } = wellKnown;
  if (endpoints) {
    const pairs = [
      ['accounts_endpoint', endpoints.accounts, config.accountsEndpoint],
      ['login_url', endpoints.login, config.loginUrl],
    ];
    for (const [name, listed, configured] of pairs) {
      if (!configured || listed === configured) continue;
      problems.fail(
        'well-known-endpoints-differ',
        `"${name}" is ${listed} in ${url}, but ${configured} in the config.`,
      );
    }
    return;
  }
  if (!providerUrls.includes(config.url)) {
    problems.fail('config-not-in-well-known', `${url} lists ${providerUrls[0]}, not ${config.url}.`);
  }
  // With several `provider_urls`, `readWellKnown` has already reported a failure whose fix is the same.
  if (config.clientMetadataEndpoint && providerUrls.length === 1) {
    problems[strict ? 'fail' : 'warn']('well-known-lacks-endpoints', `${url} has only provider_urls.`);
  }
}
