import { Failure } from '../shared/diagnostics/failures.ts';
import type { CallOf, UserInfo } from '../shared/messages/page.ts';
import { computeConnectionStatus } from './connection-status.ts';
import type { Environment } from './environment.ts';
import { fetchConnectedConfig } from './fetch-config-file.ts';
import { fetchTheAccounts } from './fetch-the-accounts.ts';
import { checkConfigUrl, checkDocument, checkTurnedOn, getConnections, getLoginStatus } from './gates.ts';
import { withEarlyAccounts } from './returning-visit.ts';
import { forProvider } from './url-gate.ts';

/** https://w3c-fedid.github.io/FedCM/#in-parallel-steps-for-getuserinfo */
export async function getUserInfo(call: CallOf<'getUserInfo'>, env: Environment): Promise<UserInfo[]> {
  const { caller } = env;
  checkDocument(env);
  if (URL.parse(call.configURL)?.origin !== caller.origin)
    throw new Failure('user-info-cross-origin', `${caller.origin} asked for ${call.configURL}.`);
  const provider = checkConfigUrl('getUserInfo', call.configURL, env);
  const { origin } = new URL(provider.configURL);
  // The RP is the page that embeds the provider's frame.
  const embedder = caller.ancestors.at(-1);
  if (!embedder) throw new Failure('user-info-top-frame');
  checkTurnedOn(env);
  const connections = await getConnections(env, origin, embedder);
  if (connections.length === 0) throw new Failure('not-connected', origin);
  const { loggedOut } = await getLoginStatus(origin, env);
  if (loggedOut) throw loggedOut;

  const fetching = forProvider(provider, env);
  const files = fetchConnectedConfig(provider, env).then((config) => ({ config }));
  const { config, earlyAccounts } = await withEarlyAccounts(files, connections, fetching);
  const accounts = await fetchTheAccounts(config, fetching, earlyAccounts);
  if (accounts instanceof Failure) throw accounts;
  const returning = accounts.filter(
    (account) => computeConnectionStatus(account, call.clientId, connections).eligibleForAutoReauthn,
  );
  if (returning.length === 0) throw new Failure('user-info-no-returning-account');
  return [...new Set([...returning, ...accounts])].map(({ email = '', givenName = '', name = '', picture = '' }) => ({
    email,
    givenName,
    name,
    picture,
  }));
}
