import { Failure } from '../shared/diagnostics/failures.ts';
import type { Environment, SignIn } from './environment.ts';
import { fetchConfigFile } from './fetch-config-file.ts';
import { getConnections, getLoginStatus } from './gates.ts';
import { Provider } from './provider.ts';
import { withEarlyAccounts } from './returning-visit.ts';
import { forProvider } from './url-gate.ts';
import type { Entry, ProviderSource } from './variations.ts';

export const namedProvider = (options: Entry, env: Environment): ProviderSource => ({
  ...options,
  fetchConfig: async (signal) => ({ config: await fetchConfigFile(options, { ...env, signal }), options }),
});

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
export async function fetchProvider(source: ProviderSource, outer: SignIn, how: How): Promise<Provider> {
  const signIn = forProvider(source, outer);
  const { call, mayPrompt, signal } = signIn;
  const idp = new URL(source.configURL).origin;
  const status = await getLoginStatus(idp, signIn);
  const loggedOut = how.isWanted ? undefined : status.loggedOut;
  if (loggedOut && call.mode === 'passive') throw loggedOut;
  const connections = await getConnections(signIn, idp);
  if (!mayPrompt && connections.length === 0)
    throw new Failure('silent-not-possible', `No account of ${idp} has signed in to this site through FedCM.`);

  const files = await withEarlyAccounts(source.fetchConfig(signal), loggedOut ? [] : connections, signIn);
  how.onFiles?.(status.known);
  const provider = new Provider(source, files.options, files.config, signIn);
  if (loggedOut) return Object.assign(provider, { mismatch: loggedOut });
  await provider.fetchAccounts(files.earlyAccounts);
  if (how.isForDialog) provider.prepareDialog();
  // A provider with no account to offer is shown with a way to log in, if the user has or had a reason to expect it.
  const isExpected = how.isWanted || status.known || call.mode === 'active';
  if (provider.mismatch && !(mayPrompt && isExpected)) throw provider.mismatch;
  return provider;
}
