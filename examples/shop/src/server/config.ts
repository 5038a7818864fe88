import { createRemoteJWKSet, type JWTVerifyGetKey } from 'jose';

export interface Provider {
  name: string;
  configURL: string;
  clientId: string;
  /** What the provider wants in `params`, besides the nonce. */
  params?: Record<string, string>;
  issuer: string | string[];
  keys: JWTVerifyGetKey;
  algorithms: string[];
  /** Finds the JWT in the token that the browser has handed over. */
  jwtOf(token: string): string;
}

/** There are no defaults, so that a server in production cannot trust a test provider by oversight. */
function required(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`Set the environment variable ${name}. See local.env.`);
  return value;
}

export const PORT = Number(required('PORT'));
/** The shop's origin, as browsers see it. */
export const ORIGIN = new URL(required('ORIGIN')).origin;
const PROVIDER_ORIGIN = new URL(required('PROVIDER_ORIGIN')).origin;
const { GOOGLE_CLIENT_ID, GOOGLE_KEYS_URL = 'https://www.googleapis.com/oauth2/v3/certs' } = process.env;

export const providers = new Map<string, Provider>();

providers.set('example', {
  name: 'Example ID',
  configURL: `${PROVIDER_ORIGIN}/fedcm/config.json`,
  clientId: 'shop',
  issuer: PROVIDER_ORIGIN,
  keys: createRemoteJWKSet(new URL('/jwks.json', PROVIDER_ORIGIN)),
  algorithms: ['ES256'],
  jwtOf: (token) => token,
});

if (GOOGLE_CLIENT_ID) {
  providers.set('google', {
    name: 'Google',
    configURL: 'https://accounts.google.com/gsi/fedcm.json',
    clientId: GOOGLE_CLIENT_ID,
    params: { response_type: 'id_token', scope: 'openid email profile' },
    issuer: ['https://accounts.google.com', 'accounts.google.com'],
    keys: createRemoteJWKSet(new URL(GOOGLE_KEYS_URL)),
    algorithms: ['RS256'],
    jwtOf: (token) => JSON.parse(token).id_token,
  });
}
