import { Failure } from '../shared/diagnostics/failures.ts';
import { mayPrompt } from './asking.ts';
import { partyOf } from './disconnect.ts';
import type { SignIn } from './environment.ts';
import { getConnections, getLoginStatus } from './gates.ts';
import { Provider } from './provider.ts';
import { fetchFilesAndAccounts } from './returning-visit.ts';
import { forProvider } from './url-gate.ts';
import type { ProviderSource } from './variations.ts';

interface How {
  /**
   * The user has asked for this provider. Its login status may be wrong, so its accounts are fetched whatever that is,
   * and it is shown even if it has none.
   */
  isWanted?: boolean;
  isForDialog: boolean;
  /** Called once its files are in. `hasStatus` is false if its login status is unknown. */
  onFiles?(hasStatus: boolean): void;
}

/** Fetches one provider's files and accounts. Rejects if it is not to be shown. */
export async function fetchProvider(source: ProviderSource, signIn: SignIn, how: How): Promise<Provider> {
  const { call, caller, disconnects, signal } = signIn;
  const idp = new URL(source.configURL).origin;
  const status = await getLoginStatus(idp, signIn);
  const loggedOut = how.isWanted ? undefined : status.loggedOut;
  if (loggedOut && call.mode === 'passive') throw loggedOut;
  const connections = await getConnections(idp, signIn);
  if (!mayPrompt(signIn) && connections.length === 0) {
    throw new Failure('silent-not-possible', `No account of ${idp} has signed in to this site through FedCM.`);
  }

  const visit = {
    // A pair whose disconnect is still under way counts as disconnected.
    connections: disconnects.has(partyOf(signIn, caller.origin), idp) ? [] : connections,
    wantsAccounts: !loggedOut,
    fetchFiles: () => source.fetchConfig(signal),
  };
  const { config, options, earlyAccounts } = await fetchFilesAndAccounts(visit, forProvider(source, signIn));
  how.onFiles?.(status.known);
  const provider = new Provider(source, options, config, signIn);
  if (loggedOut) return Object.assign(provider, { mismatch: loggedOut });
  await provider.fetchAccounts({ early: earlyAccounts, isForDialog: how.isForDialog });
  // A provider with no account to offer is shown with a way to log in, if the user has or had a reason to expect it.
  const isExpected = how.isWanted || status.known || call.mode === 'active';
  if (provider.mismatch && !(mayPrompt(signIn) && isExpected)) throw provider.mismatch;
  return provider;
}
