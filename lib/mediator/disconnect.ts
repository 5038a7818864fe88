import { ignore } from '../shared/async/ignore.ts';
import { Failure } from '../shared/diagnostics/failures.ts';
import type { CallOf } from '../shared/messages/page.ts';
import { disconnectBody, readDisconnect } from '../shared/protocol/disconnect.ts';
import { postRequest } from '../shared/protocol/wire.ts';
import { findConnections, withoutConnections } from '../state/site.ts';
import type { Environment } from './environment.ts';
import { fetchConnectedConfig } from './fetch-config-file.ts';
import { checkConfigUrl, checkDocument, checkTurnedOn, getConnections } from './gates.ts';
import { applyOverride } from './provider-overrides.ts';
import { forProvider, requester, send } from './url-gate.ts';
import { validation } from './validation.ts';

/**
 * https://w3c-fedid.github.io/FedCM/#attempt-to-disconnect
 *
 * A page may leave without waiting. The connection then goes at once, and the request goes on if it can.
 */
export async function attemptToDisconnect(call: CallOf<'disconnect'>, env: Environment): Promise<null> {
  const { caller, disconnects, document, profile, settings, signal } = env;
  const pair = { rp: caller.origin, idp: URL.parse(applyOverride(call, settings).configURL)?.origin ?? '' };
  let removing: Promise<unknown> | undefined;
  /** Removes that account if it is connected, and otherwise all of the pair. Only the first call counts. */
  const remove = (accountId?: string) =>
    (removing ??= profile.updateSite(caller.topOrigin, (site) => {
      const named = { ...pair, accountId };
      return withoutConnections(site, findConnections(site, named).length > 0 ? named : pair);
    }));
  function onLeft(): void {
    remove(call.accountHint).catch(ignore);
    disconnects.delete(env);
  }

  // A closed tab takes its policies along, so the checks will refuse the request.
  if (caller.lostPolicy) onLeft();
  if ([...disconnects.keys()].some((other) => other.document === document)) throw new Failure('disconnect-pending');
  checkDocument(env);
  const provider = checkConfigUrl('disconnect', call.configURL, env);
  checkTurnedOn(env);
  const reading = getConnections(env, pair.idp);
  disconnects.set(env, pair.idp);
  if (signal.aborted) onLeft();
  signal.addEventListener('abort', onLeft);
  // A private window's answer could set a cookie in the next private session.
  const fetching = forProvider(
    provider,
    document.tab.incognito ? env : { ...env, signal: new AbortController().signal },
  );
  try {
    if ((await reading).length === 0) throw new Failure('not-connected', pair.idp);
    const url = (await fetchConnectedConfig(provider, fetching)).disconnectEndpoint;
    if (!url) throw new Failure('disconnect-no-endpoint', provider.configURL);
    const post = postRequest('disconnect', url, requester(url, env), disconnectBody(call.clientId, call.accountHint));
    // The request tells the provider both who the user is and which RP they are on. So a connection is removed whatever
    // it answers. Otherwise the RP could repeat that request without limit.
    await send(post, fetching)
      .then((answer) => remove(readDisconnect(url, answer, caller.origin, validation(env).problems)))
      .finally(remove);
    return null;
  } finally {
    disconnects.delete(env);
  }
}
