import { createLocalJWKSet, type JWTPayload, jwtVerify } from 'jose';
import { messageOf } from '../../lib/shared/messages/errors.ts';
import { Approvals } from './approvals.ts';
import type { AssertionRequest, Behaviour, TestAccount } from './behaviour.ts';
import type { Incoming } from './http.ts';
import type { Keys } from './keys.ts';
import { Sessions } from './sessions.ts';
import { makeToken } from './tokens.ts';

/** What one provider's endpoints and pages share. */
export class IdpState {
  behaviour: Behaviour;
  origin = '';
  readonly keys: Keys;
  readonly sessions = new Sessions(() => this.origin);
  readonly approvals = new Approvals();
  /** Continuations that wait for consent, by their random id. */
  readonly grants = new Map<string, AssertionRequest>();

  constructor(behaviour: Behaviour, keys: Keys) {
    this.behaviour = behaviour;
    this.keys = keys;
  }

  get issuer(): string {
    return this.behaviour.issuer ?? this.origin;
  }

  reset(behaviour: Behaviour): void {
    this.behaviour = behaviour;
    for (const part of [this.grants, this.sessions, this.approvals]) part.clear();
    this.keys.endRotation();
  }

  /** With no client id, whether the origin may use any. */
  isClientOrigin(origin: string, clientId?: string): boolean {
    if (this.behaviour.urlClients && /^https?:/.test(origin) && URL.parse(clientId ?? origin)?.origin === origin)
      return true;
    const clients = Object.entries(this.behaviour.clients).filter(([id]) => clientId === undefined || id === clientId);
    return /^https?:/.test(origin) && clients.some(([, origins]) => origins.includes(origin) || origins.includes('*'));
  }

  loggedIn(request: Incoming): TestAccount[] {
    const ids = this.sessions.accountIds(request);
    return this.behaviour.accounts.filter(({ id }) => ids.includes(id));
  }

  approve(accountId: string, clientId: string): void {
    const ids = this.behaviour.accounts.map(({ id }) => id);
    if (!ids.includes(accountId))
      throw new Error(`There is no account ${JSON.stringify(accountId)}. There are: ${ids.join(', ') || 'none'}.`);
    if (typeof clientId !== 'string' || !clientId) throw new TypeError('Give the client id that the account approves.');
    this.approvals.set(accountId, clientId, true);
  }

  async issueToken(request: AssertionRequest): Promise<unknown> {
    try {
      const key = this.keys.forSigning(this.behaviour.algorithm);
      const token = await makeToken(request, this.behaviour, this.issuer, key);
      this.approvals.set(request.accountId, request.clientId, true);
      return token;
    } catch (error) {
      // The fault is in the test's own options, and the browser would show the test none of it.
      process.emitWarning(`The test provider could not make a token. ${messageOf(error)}`);
      throw error;
    }
  }

  async verifyToken(token: string, clientId: string): Promise<JWTPayload> {
    const keys = createLocalJWKSet({ keys: this.keys.published() });
    return (await jwtVerify(token, keys, { issuer: this.issuer, audience: clientId })).payload;
  }
}
