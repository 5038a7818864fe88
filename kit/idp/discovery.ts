import { ALGORITHMS } from './behaviour.ts';
import { type Handler, json } from './http.ts';
import type { IdpState } from './state.ts';

export const JWKS_PATH = '/jwks.json';
const DISCOVERY_PATH = '/.well-known/openid-configuration';

/** The endpoints that a site's backend fetches. They depend on the current issuer. */
export function discoveryEndpoints(idp: IdpState): Record<string, Handler> {
  // It names no authorization or token endpoint, since tokens come only through FedCM.
  const configuration = () =>
    json({
      issuer: idp.issuer,
      jwks_uri: idp.origin + JWKS_PATH,
      response_types_supported: ['id_token'],
      subject_types_supported: ['public'],
      id_token_signing_alg_values_supported: ALGORITHMS,
    });
  const issuerPath = new URL(idp.issuer).pathname.replace(/\/$/, '');
  return {
    [`GET ${DISCOVERY_PATH}`]: configuration,
    [`GET ${issuerPath}${DISCOVERY_PATH}`]: configuration,
    [`GET ${JWKS_PATH}`]: () => json({ keys: idp.keys.published() }),
  };
}
