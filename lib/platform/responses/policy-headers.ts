/** The part of a document's policies that bears on FedCM, and its form in a ledger. */
import { connectDirectives } from '../../shared/policy/csp.ts';
import { type HeaderList, header } from '../../shared/protocol/wire.ts';
import { countBytes } from './ledger.ts';

export interface DocumentPolicy {
  connectDirectives?: string[];
  connectionAllowlists?: { value: string; origin: string }[];
  permissionsPolicy?: string;
  featurePolicy?: string;
  /** The proxy by which it came, if any. See proxies.ts. */
  proxy?: string;
  /** Why the policies are not known, if they are not. */
  lost?: string;
}

const MAX_BYTES = 32_000;
export const NO_POLICY = '{}';

export function readPolicyHeaders(headers: HeaderList, origin: string): DocumentPolicy {
  const ofFeature = (name: string) => {
    const value = header({ headers }, name);
    return value?.includes('identity-credentials-get') ? value : undefined;
  };
  const value = header({ headers }, 'connection-allowlist');
  return {
    connectDirectives: connectDirectives(header({ headers }, 'content-security-policy') ?? ''),
    connectionAllowlists: value === undefined ? [] : [{ value, origin }],
    permissionsPolicy: ofFeature('permissions-policy'),
    featurePolicy: ofFeature('feature-policy'),
  };
}

export function policyToText(policy: DocumentPolicy): string {
  const text = JSON.stringify(policy, (_, value) => (Array.isArray(value) && value.length === 0 ? undefined : value));
  return countBytes(JSON.stringify(text)) <= MAX_BYTES
    ? text
    : policyToText({ lost: 'Its policies are longer than 32 kB.' });
}

export const policyFromText = (text = NO_POLICY): DocumentPolicy => JSON.parse(text);
