import { randomUUID } from 'node:crypto';
import { type Incoming, readCookie } from './http.ts';

/** Which accounts each browser is logged in to. */
export class Sessions {
  readonly #accountIds = new Map<string, string[]>();
  readonly #origin: () => string;

  constructor(origin: () => string) {
    this.#origin = origin;
  }

  /** The name includes the port, because cookies are shared across ports and several providers may run on localhost. */
  get #cookieName(): string {
    return `session-${new URL(this.#origin()).port}`;
  }

  accountIds(request: Incoming): string[] {
    return this.#accountIds.get(readCookie(request, this.#cookieName) ?? '') ?? [];
  }

  /** Starts a new session with exactly these accounts, and returns the headers that announce it. */
  start(request: Incoming, accountIds: string[]): Record<string, string> {
    this.#accountIds.delete(readCookie(request, this.#cookieName) ?? '');
    const id = randomUUID();
    const active = accountIds.length > 0;
    if (active) this.#accountIds.set(id, accountIds);
    return {
      'Set-Cookie': `${this.#cookieName}=${id}; Path=/; Secure; HttpOnly; SameSite=None; Max-Age=${active ? 86_400 : 0}`,
      'Set-Login': active ? 'logged-in' : 'logged-out',
    };
  }

  clear(): void {
    this.#accountIds.clear();
  }
}
