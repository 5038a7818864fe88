import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { ORIGIN } from './config.ts';
import { ExpiringMap } from './expiring-map.ts';

export interface User {
  /** What to file the user's data under. It is never an email address, which can change hands. */
  id: string;
  name: string;
}

const IS_HTTPS = ORIGIN.startsWith('https:');
// With this prefix, no other subdomain can set the cookie.
const COOKIE = IS_HTTPS ? '__Host-session' : 'session';
const ATTRIBUTES = `Path=/; HttpOnly; SameSite=Lax${IS_HTTPS ? '; Secure' : ''}`;

const users = new ExpiringMap<User>({ minutes: 12 * 60 });

/** One browser's visit. It starts before the sign-in, so that a nonce can belong to it. */
export class Session {
  id: string;
  readonly #response: ServerResponse;

  constructor(request: IncomingMessage, response: ServerResponse) {
    this.#response = response;
    const cookie = request.headers.cookie?.split('; ').find((pair) => pair.startsWith(`${COOKIE}=`));
    this.id = cookie?.slice(COOKIE.length + 1) || this.#issueId();
  }

  get user(): User | undefined {
    return users.get(this.id);
  }

  /** The id changes, so that one which somebody has planted or seen before the sign-in is worth nothing. */
  signIn(user: User): void {
    this.signOut();
    users.set(this.id, user);
  }

  signOut(): void {
    users.delete(this.id);
    this.id = this.#issueId();
  }

  #issueId(): string {
    const id = randomUUID();
    this.#response.setHeader('Set-Cookie', `${COOKIE}=${id}; ${ATTRIBUTES}`);
    return id;
  }
}
