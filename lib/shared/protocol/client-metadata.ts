import { isSameSite } from '../policy/sites.ts';
import { ignored, optionalString } from './members.ts';
import type { Problems } from './problems.ts';
import { type Answer, readAnswer, warnOfCorp } from './responses.ts';
import { appendQuery, parseLink } from './urls.ts';

export interface ClientMetadata {
  privacyPolicyUrl?: string;
  termsOfServiceUrl?: string;
}

export function clientMetadataUrl(endpoint: string, clientId: string, rpOrigin: string, topOrigin: string) {
  const url = new URL(endpoint);
  url.search = '';
  const crossSite = !isSameSite(rpOrigin, topOrigin);
  return appendQuery(url.href, { client_id: clientId, top_frame_origin: crossSite ? topOrigin : undefined });
}

/** A failure only costs the dialog its links. */
export function readClientMetadata(url: string, answer: Answer, problems: Problems): ClientMetadata {
  warnOfCorp(url, answer, problems);
  const read = readAnswer(answer);
  if ('fault' in read) {
    problems.warn('client-metadata-failed', `${url}: ${read.detail}`, answer);
    return {};
  }
  const link = (name: string) => {
    const text = optionalString(read.json, name, problems);
    return parseLink(text) ?? ignored(name, text || undefined, 'an absolute http(s) URL', problems);
  };
  return { privacyPolicyUrl: link('privacy_policy_url'), termsOfServiceUrl: link('terms_of_service_url') };
}
