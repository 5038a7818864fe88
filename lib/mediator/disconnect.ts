import { Failure } from '../shared/diagnostics/failures.ts';
import type { CallOf } from '../shared/messages/page.ts';
import { disconnectBody, readDisconnect } from '../shared/protocol/disconnect.ts';
import { postRequest } from '../shared/protocol/wire.ts';
import { findConnections, withoutConnections } from '../state/site.ts';
import type { Environment } from './environment.ts';
import { fetchConnectedConfig } from './fetch-config-file.ts';
import { checkConfigUrl, checkDocument, checkTurnedOn, getConnections } from './gates.ts';
import { requester } from './requester.ts';
import { forProvider } from './url-gate.ts';
import { validation } from './validation.ts';

export const partyOf = ({ caller, profile }: Environment, rp: string) => ({
  profile: profile.id,
  topOrigin: caller.topOrigin,
  rp,
});

/** https://w3c-fedid.github.io/FedCM/#attempt-to-disconnect */
export async function attemptToDisconnect(call: CallOf<'disconnect'>, env: Environment): Promise<null> {
  checkDocument(env);
  const provider = checkConfigUrl('disconnect', call.configURL, env);
  const configUrl = provider.configURL;
  checkTurnedOn(env);
  // Nothing is awaited before this, so any later call finds it pending.
  return env.disconnects.run(partyOf(env, env.caller.origin), new URL(configUrl).origin, (stopped) =>
    sendDisconnect(call, configUrl, { ...forProvider(provider, env), signal: AbortSignal.any([env.signal, stopped]) }),
  );
}

/**
 * For a call that reads the connections of `rp` to `idps`, or to any provider. A page may have asked for a disconnect
 * and left. False if that is taking too long to wait for.
 */
export const awaitDisconnects = (rp: string, idps: string[] | undefined, env: Environment) =>
  env.disconnects.settle(partyOf(env, rp), idps, (ms) => env.clock.sleep(ms, env.signal));

async function sendDisconnect(call: CallOf<'disconnect'>, configUrl: string, env: Environment): Promise<null> {
  const { caller, profile, send, signal } = env;
  const pair = { rp: caller.origin, idp: new URL(configUrl).origin };
  if ((await getConnections(pair.idp, env)).length === 0) throw new Failure('not-connected', pair.idp);
  const url = (await fetchConnectedConfig(configUrl, env)).disconnectEndpoint;
  if (!url) throw new Failure('disconnect-no-endpoint', configUrl);

  let accountId: string | undefined;
  try {
    const body = disconnectBody(call.clientId, call.accountHint);
    const answer = await send(postRequest('disconnect', url, requester(caller, url), body), signal);
    accountId = readDisconnect(url, answer, caller.origin, validation(env).problems);
    return null;
  } finally {
    // The request told the provider both who the user is and which RP they are on. So a connection is removed whatever
    // it answered. Otherwise the RP could repeat that request without limit.
    await profile.updateSite(caller.topOrigin, (site) => {
      const named = { ...pair, accountId };
      return withoutConnections(site, findConnections(site, named).length > 0 ? named : pair);
    });
  }
}
