import type { Account } from '../shared/protocol/accounts.ts';
import type { Connection } from '../state/schema.ts';
import { isOfAccount } from '../state/site.ts';

export interface ConnectionStatus {
  /**
   * https://w3c-fedid.github.io/FedCM/#compute-the-connection-status
   *
   * The account's `approved_clients` decides. Our stored connections count only if it has no such list.
   */
  returning: boolean;
  /**
   * https://w3c-fedid.github.io/FedCM/#eligible-for-auto-reauthentication
   *
   * The account is returning, and we have a stored connection for it too.
   */
  eligibleForAutoReauthn: boolean;
  /** 0 if never. */
  lastUsed: number;
  /** When the provider refused it a token, if it has since it was last used. */
  refusedAt?: number;
}

export function computeConnectionStatus(
  account: Account,
  clientId: string,
  connections: Connection[],
): ConnectionStatus {
  const connection = connections.find(isOfAccount(account.id));
  const returning = account.approvedClients?.includes(clientId) ?? connection !== undefined;
  const eligibleForAutoReauthn = returning && connection !== undefined;
  const lastUsed = returning ? (connection?.lastUsed ?? 0) : 0;
  return { returning, eligibleForAutoReauthn, lastUsed, refusedAt: connection?.refusedAt };
}
