import type { TestAccount } from './behaviour.ts';

/** Which clients each account has signed in to. */
export class Approvals {
  /** Changes to the accounts' own `approved_clients`, by account id. */
  readonly #changes = new Map<string, Map<string, boolean>>();

  of(account: TestAccount): string[] {
    const given = (account.approved_clients ?? []).map((clientId) => [clientId, true] as const);
    const all = new Map([...given, ...(this.#changes.get(account.id) ?? [])]);
    return [...all].flatMap(([clientId, approved]) => (approved ? clientId : []));
  }

  set(accountId: string, clientId: string, approved: boolean): void {
    this.#changes.set(accountId, (this.#changes.get(accountId) ?? new Map()).set(clientId, approved));
  }

  clear(): void {
    this.#changes.clear();
  }
}
