import { randomUUID } from 'node:crypto';
import { exportJWK, generateKeyPair, type JWK, type JWTPayload, jwtVerify, SignJWT } from 'jose';
import { type Incoming, type Outgoing, readCookie } from './http.ts';

/** An account as the accounts endpoint lists it. */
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
  latency: 0,
  wellKnown: 'apex',
  types: [],
  urlClients: false,
  name: 'Demo ID',
  color: '#0b6b5d',
};

/** Who is logged in, what they have approved, and the key that signs their tokens. */
export class IdpState {
  behaviour: Behaviour;
  origin = '';
  /** Continuations that wait for consent, by their random id. */
  readonly grants = new Map<string, AssertionRequest>();
  readonly #sessions = new Map<string, Set<string>>();
  /** Changes to the accounts' own `approved_clients`, by account id. */
  readonly #approvals = new Map<string, Map<string, boolean>>();
  readonly #keys = generateKeyPair('ES256');

  constructor(behaviour: Behaviour) {
    this.behaviour = behaviour;
  }

  reset(behaviour: Behaviour): void {
    this.behaviour = behaviour;
    for (const map of [this.grants, this.#sessions, this.#approvals]) map.clear();
  }

  /** The name includes the port, because cookies are shared across ports and several providers may run on localhost. */
  get #cookieName(): string {
    return `session-${new URL(this.origin).port}`;
  }

  /** With no client id, whether the origin may use any. */
  isClientOrigin(origin: string, clientId?: string): boolean {
    if (this.behaviour.urlClients && /^https?:/.test(origin) && URL.parse(clientId ?? origin)?.origin === origin)
      return true;
    const clients = Object.entries(this.behaviour.clients).filter(([id]) => clientId === undefined || id === clientId);
    return /^https?:/.test(origin) && clients.some(([, origins]) => origins.includes(origin) || origins.includes('*'));
  }

  loggedIn(request: Incoming): TestAccount[] {
    const ids = this.#sessions.get(readCookie(request, this.#cookieName) ?? '');
    return this.behaviour.accounts.filter(({ id }) => ids?.has(id));
  }

  /** Starts a new session with exactly these accounts, and returns the headers that announce it. */
  setSession(request: Incoming, accountIds: string[]): Record<string, string> {
    this.#sessions.delete(readCookie(request, this.#cookieName) ?? '');
    const id = randomUUID();
    const active = accountIds.length > 0;
    if (active) this.#sessions.set(id, new Set(accountIds));
    return {
      'Set-Cookie': `${this.#cookieName}=${id}; Path=/; Secure; HttpOnly; SameSite=None; Max-Age=${active ? 86_400 : 0}`,
      'Set-Login': active ? 'logged-in' : 'logged-out',
    };
  }

  approvedClients(account: TestAccount): string[] {
    const given = (account.approved_clients ?? []).map((clientId) => [clientId, true] as const);
    const all = new Map([...given, ...(this.#approvals.get(account.id) ?? [])]);
    return [...all].flatMap(([clientId, approved]) => (approved ? clientId : []));
  }

  setApproved(accountId: string, clientId: string, approved: boolean): void {
    this.#approvals.set(accountId, (this.#approvals.get(accountId) ?? new Map()).set(clientId, approved));
  }

  async issueToken({ accountId, clientId, params }: AssertionRequest): Promise<string> {
    const { name, email } = this.behaviour.accounts.find(({ id }) => id === accountId) ?? {};
    this.setApproved(accountId, clientId, true);
    return new SignJWT({ name, email, nonce: params.nonce, scope: params.scope })
      .setProtectedHeader({ alg: 'ES256' })
      .setIssuer(this.origin)
      .setSubject(accountId)
      .setAudience(clientId)
      .setIssuedAt()
      .setExpirationTime('5m')
      .sign((await this.#keys).privateKey);
  }

  async verifyToken(token: string, clientId: string): Promise<JWTPayload> {
    return (await jwtVerify(token, (await this.#keys).publicKey, { issuer: this.origin, audience: clientId })).payload;
  }

  async publicKey(): Promise<JWK> {
    return exportJWK((await this.#keys).publicKey);
  }
}
