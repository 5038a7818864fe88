/** The one gate for every URL that a call makes us fetch or open. Its rules are in `policy/reach.ts`. */
import { Failure } from '../shared/diagnostics/failures.ts';
import { type ConnectionAllowlist, parseConnectionAllowlist } from '../shared/policy/connection-allowlist.ts';
import { isLocalHost } from '../shared/policy/local-hosts.ts';
import { refusalOf, type Use } from '../shared/policy/reach.ts';
import { standingTo } from '../shared/policy/sites.ts';
import { onTheWire } from '../shared/protocol/urls.ts';
import type { Requester, WireRequest } from '../shared/protocol/wire.ts';
import { listsSite } from '../shared/settings.ts';
import { announcementOf } from '../state/profile.ts';
import type { Caller, Environment } from './environment.ts';
import { type Answering, rightsByOverride } from './provider-overrides.ts';

/** Each is read at its call's first URL, since most calls never get as far. */
const parsedAllowlists = new WeakMap<Caller, ConnectionAllowlist[]>();

/** The environment for all that is done with one provider. What that one may reach is thus lent to no other. */
export const forProvider = <Env extends Environment>(provider: Answering, env: Env): Env => ({ ...env, provider });

/** Why the calling page may not reach a URL, if it may not. */
async function checkUrl(text: string, use: Use, { caller, manner, profile, provider, settings }: Environment) {
  const url = new URL(onTheWire(text));
  const allowlists =
    parsedAllowlists.get(caller) ?? caller.connectionAllowlists.flatMap((one) => parseConnectionAllowlist(one) ?? []);
  parsedAllowlists.set(caller, allowlists);
  async function isLocalProvider({ origin, hostname }: URL): Promise<boolean> {
    const login = isLocalHost(hostname) && (await profile.getLoginStatus(origin));
    return Boolean(login && announcementOf(login));
  }
  const lent = provider && rightsByOverride(provider, url);
  return refusalOf(url, use, {
    allowlists,
    listedAs: lent?.listedAs,
    pageHost: new URL(caller.origin).hostname,
    // A staging site needs to reach its team's test provider.
    isAllowed: manner.isAutomated || listsSite(settings.localNetwork, caller.topOrigin),
    isOfLocalProvider:
      lent?.isLocal || (await isLocalProvider(url)) || (await isLocalProvider(new URL(provider?.configURL ?? url))),
  });
}

/** Sends a request with the calling page's rights. A refusal is given as its answer. */
export function send(request: WireRequest, env: Environment) {
  async function gate({ url, isRedirected }: WireRequest) {
    const refusal = await checkUrl(url, isRedirected ? 'redirect' : 'fetch', env);
    if (!refusal) await env.checkProxy();
    return refusal;
  }
  return env.sendThrough(gate, request, env.signal);
}

/** In whose name a credentialed request to `idpUrl` is made. */
export const requester = (idpUrl: string, { caller: { origin } }: Environment): Requester => ({
  origin,
  ...standingTo(new URL(idpUrl).origin, origin),
});

/** For a URL without which the call cannot go on: a provider's config, or its login or continuation page. */
export async function requireReachable(url: string, use: 'fetch' | 'window', env: Environment): Promise<void> {
  const refusal = await checkUrl(url, use, env);
  if (!refusal) return;
  // The query may hold a secret.
  const { origin, pathname } = new URL(url);
  const notListed = use === 'window' ? 'window-not-allowlisted' : 'config-not-allowlisted';
  const code = refusal.fault === 'local-network' ? refusal.fault : notListed;
  throw new Failure(code, `${origin}${pathname}: ${refusal.detail}`);
}

/** For a URL that the call can do without. Resolves to it if it may be opened. */
export async function keepIfReachable(url: string | undefined, use: Use, env: Environment) {
  const refusal = url && (await checkUrl(url, use, env));
  if (!refusal) return url;
  env.trace.warn('url-left-out', `${url}: ${refusal.detail}`, { logOnly: true });
  return undefined;
}
