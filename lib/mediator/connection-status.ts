import type { Account } from '../protocol/accounts.ts';
import type { Connection } from '../state/schema.ts';

export interface ConnectionStatus {
  /** https://w3c-fedid.github.io/FedCM/#compute-the-connection-status: the provider's word comes first. */
  returning: boolean;
  /** https://w3c-fedid.github.io/FedCM/#eligible-for-auto-reauthentication: the browser must agree. */
  eligibleForAutoReauthn: boolean;
  /** 0 if never. */
  lastUsed: number;
}

export function computeConnectionStatus(
  account: Account,
  clientId: string,
  connections: Connection[],
): ConnectionStatus {
  const connection = connections.find(({ accountId }) => accountId === account.id);
  const returning = account.approvedClients?.includes(clientId) ?? connection !== undefined;
  const eligibleForAutoReauthn = returning && connection !== undefined;
  return { returning, eligibleForAutoReauthn, lastUsed: returning ? (connection?.lastUsed ?? 0) : 0 };
}
