import { type Branding, type Icon, parseBranding, parseIcons } from './branding.ts';
import { readRenamedMember } from './earlier-drafts.ts';
import { isObject, type JsonObject, optionalString } from './members.ts';
import type { Problems, Validation } from './problems.ts';
import { type Answer, readAnswer, reportFault, reportHttpAuthentication, warnOfCorp } from './responses.ts';
import { computeManifestUrl, WELL_KNOWN_PATH } from './urls.ts';

/** A required endpoint is empty only after a reported failure. That ends a sign-in, so only the checker sees one. */
export interface Config {
  url: string;
  accountsEndpoint: string;
  idAssertionEndpoint: string;
  loginUrl: string;
  clientMetadataEndpoint?: string;
  disconnectEndpoint?: string;
  accountLabel?: string;
  supportsUseOtherAccount: boolean;
  branding: Branding;
  /** Every icon, for the checker. `branding` has the one that the dialog shows. */
  icons: Icon[];
  /** As it was sent, for the members that only a proposal knows. */
  json: JsonObject;
}

/** Some providers put `supports_use_other_account` under `modes`. Wherever it is, it counts in both modes. */
function supportsUseOtherAccount(json: JsonObject, problems: Problems): boolean {
  const { active, passive } = isObject(json.modes) ? json.modes : ({} as JsonObject);
  const [atTop, ...underModes] = [json, active, passive].map(
    (place) => isObject(place) && place.supports_use_other_account === true,
  );
  if (atTop || !underModes.includes(true)) return atTop === true;
  problems.warn(
    'chromium-differs',
    'Chromium reads "supports_use_other_account" at the top of the config, and not under "modes".',
  );
  return true;
}

export function readConfig(url: string, answer: Answer, validation: Validation): Config | undefined {
  const { problems } = validation;
  warnOfCorp(url, answer, problems);
  if (reportHttpAuthentication(url, answer, problems.fail)) return undefined;
  const read = readAnswer(answer);
  // A common mistake is to give the well-known file as `configURL`. But one file may serve as both, so its content
  // decides.
  if (new URL(url).pathname === WELL_KNOWN_PATH && !('json' in read && 'id_assertion_endpoint' in read.json)) {
    const [listed] = 'json' in read && Array.isArray(read.json.provider_urls) ? read.json.provider_urls : [];
    problems.fail('config-url-is-well-known', typeof listed === 'string' ? `${url} lists ${listed}.` : url);
    return undefined;
  }
  if ('fault' in read) return reportFault('config', url, read, answer, problems);
  const { json } = read;
  const offOrigin = (name: string, value: string) =>
    `"${name}" in ${url} is ${JSON.stringify(value.slice(0, 200))}, which is not a URL on ${new URL(url).origin}.`;

  function required(name: string): string {
    const { value, refused } = readRenamedMember(json, name, validation, 'config-earlier-name');
    if (refused) return '';
    if (typeof value !== 'string' || value === '') {
      const evidence = value === undefined ? answer : { member: name, value };
      problems.fail('config-missing-endpoint', `${url} has no string "${name}".`, evidence);
      return '';
    }
    const endpoint = computeManifestUrl(value, url);
    if (!endpoint) problems.fail('config-invalid-endpoint', offOrigin(name, value));
    return endpoint ?? '';
  }

  function optional(name: string): string | undefined {
    const text = optionalString({ [name]: readRenamedMember(json, name, validation).value }, name, problems);
    const endpoint = text ? computeManifestUrl(text, url) : undefined;
    if (text && !endpoint) problems.warn('member-ignored', offOrigin(name, text));
    return endpoint;
  }

  return {
    url,
    json,
    accountsEndpoint: required('accounts_endpoint'),
    idAssertionEndpoint: required('id_assertion_endpoint'),
    loginUrl: required('login_url'),
    clientMetadataEndpoint: optional('client_metadata_endpoint'),
    disconnectEndpoint: optional('disconnect_endpoint'),
    accountLabel: optionalString(json, 'account_label', problems),
    supportsUseOtherAccount: supportsUseOtherAccount(json, problems),
    branding: parseBranding(json.branding, url, problems),
    icons: parseIcons(json.branding, url, problems),
  };
}
