/** What a test can ask of the provider, and the defaults. */
import type { Incoming, Outgoing } from './http.ts';

export const ALGORITHMS = ['ES256', 'RS256'] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

export const TOKEN_FAULTS = ['expired', 'wrong-audience', 'wrong-nonce', 'bad-signature'] as const;
export type TokenFault = (typeof TOKEN_FAULTS)[number];

/** An account as the accounts endpoint lists it, and the claims of its tokens. */
export interface TestAccount {
  id: string;
  name?: string;
  given_name?: string;
  email?: string;
  username?: string;
  tel?: string;
  picture?: string;
  approved_clients?: string[];
  login_hints?: string[];
  domain_hints?: string[];
  label_hints?: string[];
  /** Go into its tokens, where they replace any claim of the same name. The accounts endpoint leaves them out. */
  claims?: Record<string, unknown>;
}

export interface AssertionRequest {
  clientId: string;
  accountId: string;
  params: Record<string, unknown>;
}

export interface Behaviour {
  accounts: TestAccount[];
  /** Client ids, each with the origins that may use it. `*` is any. */
  clients: Record<string, string[]>;
  /** An OAuth error code for the assertion endpoint to answer with. */
  error?: string | ((request: AssertionRequest) => string | undefined);
  /** Whether the assertion endpoint asks for consent in a window first. */
  continuation: boolean | ((request: AssertionRequest) => boolean);
  /** The tokens' `iss`. By default it is the provider's origin. */
  issuer?: string;
  algorithm: Algorithm;
  /** Returns, or resolves to, the JSON value that the site gets as its token. `google` is a JSON string around `id_token`. */
  shapeToken?: 'google' | ((jwt: string, request: AssertionRequest) => unknown);
  /** Makes tokens that a backend must refuse. */
  tokenFault?: TokenFault | ((request: AssertionRequest) => TokenFault | undefined);
  /** Milliseconds added to each FedCM response. */
  latency: number;
  name: string;
  color: string;
  /** Where the well-known file is. `subdomain` is `web-identity.localhost`. */
  wellKnown: 'apex' | 'subdomain' | 'none';
  /** The config's `types`. With any, its pages offer to register it. */
  types: string[];
  /** As in IndieAuth, a site needs no registration if its client id is a URL on its own origin. */
  urlClients: boolean;
  /** Sees every response before it is sent, and may return another, to play a provider with a fault. */
  tamper?(response: Outgoing, request: Incoming): Outgoing | undefined;
}

export const DEFAULT_BEHAVIOUR: Behaviour = {
  accounts: [
    { id: 'alice', name: 'Alice Example', given_name: 'Alice', email: 'alice@example.com' },
    { id: 'bob', name: 'Bob Sample', given_name: 'Bob', email: 'bob@corp.example', domain_hints: ['corp.example'] },
    { id: 'demo-user', username: 'demo_user' },
    { id: 'demo-phone', tel: '+1 555 0100' },
  ],
  clients: {},
  continuation: false,
  algorithm: 'ES256',
  latency: 0,
  wellKnown: 'apex',
  types: [],
  urlClients: false,
  name: 'Demo ID',
  color: '#0b6b5d',
};
