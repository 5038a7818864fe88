/** The one gate for every URL that a call makes us fetch or open. Its rules are in `policy/reach.ts`. */
import { Failure } from '../shared/diagnostics/failures.ts';
import { followingRedirects } from '../shared/http/follow-redirects.ts';
import { type ConnectionAllowlist, parseConnectionAllowlist } from '../shared/policy/connection-allowlist.ts';
import { isLocalHost } from '../shared/policy/local-hosts.ts';
import { refusalOf, type Use } from '../shared/policy/reach.ts';
import { onTheWire } from '../shared/protocol/urls.ts';
import type { Send } from '../shared/protocol/wire.ts';
import { listsSite } from '../shared/settings.ts';
import { announcementOf } from '../state/profile.ts';
import type { Environment } from './environment.ts';
import { type Answering, rightsByOverride } from './provider-overrides.ts';

type GateParts = Pick<Environment, 'caller' | 'settings' | 'profile' | 'trace' | 'clock' | 'checkProxy'>;

/** `sendAnywhere` has the extension's rights, and follows no redirect. */
export function createUrlGate(
  parts: GateParts,
  sendAnywhere: Send,
  override?: Required<Answering>,
): Pick<Environment, 'checkUrl' | 'send' | 'gateFor'> {
  const { caller, settings, profile, trace, clock, checkProxy } = parts;
  let allowlists: ConnectionAllowlist[] | undefined;

  async function isLocalProvider(origin: string | undefined): Promise<boolean> {
    const login = origin && isLocalHost(new URL(origin).hostname) && (await profile.getLoginStatus(origin));
    return Boolean(login && announcementOf(login));
  }

  async function checkUrl(text: string, use: Use, namedBy?: string) {
    const url = new URL(onTheWire(text));
    // Read at the first URL, since most calls never get as far.
    allowlists ??= caller.connectionAllowlists.flatMap((header) => parseConnectionAllowlist(header) ?? []);
    const lent = override && rightsByOverride(override, url, namedBy);
    return refusalOf(url, use, {
      allowlists,
      listedAs: lent?.listedAs,
      pageHost: new URL(caller.origin).hostname,
      isAutomated: caller.isAutomated,
      isAllowedByUser: listsSite(settings.localNetwork, caller.topOrigin),
      isOfLocalProvider:
        lent?.isOfLocalProvider || (await isLocalProvider(url.origin)) || (await isLocalProvider(namedBy)),
    });
  }

  const sendOneHop: Send = async (request, signal) => {
    const refusal = await checkUrl(request.url, request.isRedirected ? 'redirect' : 'fetch', request.namedBy);
    if (!refusal) return checkProxy().then(() => sendAnywhere(request, signal));
    trace.fetch(request, {})({ ...refusal, detail: `Not sent. ${refusal.detail}` });
    // A picture's URL is account data, which the page's console must not get.
    if (request.resource === 'picture')
      trace.warn('url-left-out', `${trace.urlOf(request)}: ${refusal.detail}`, { logOnly: true });
    // Lets other calls go on between the refusals of a provider's thousands of pictures.
    await clock.sleep(0, signal);
    return refusal;
  };

  return { checkUrl, send: followingRedirects(sendOneHop), gateFor: (one) => createUrlGate(parts, sendAnywhere, one) };
}

/** The environment for all that is done with one provider. What an override allows thus reaches no other in the call. */
export const forProvider = <Env extends Environment>({ configURL, inPlaceOf }: Answering, env: Env): Env =>
  inPlaceOf ? { ...env, ...env.gateFor({ configURL, inPlaceOf }) } : env;

/** For a provider's login or continuation page, without which the call cannot go on. */
export async function checkWindowUrl(url: string, { checkUrl }: Environment): Promise<void> {
  const refusal = await checkUrl(url, 'window');
  if (!refusal) return;
  // The query may hold a secret.
  const { origin, pathname } = new URL(url);
  const code = refusal.fault === 'local-network' ? refusal.fault : 'window-not-allowlisted';
  throw new Failure(code, `${origin}${pathname}: ${refusal.detail}`);
}

/** For a URL that the call can do without. Resolves to it if it may be opened. */
export async function keepIfReachable(
  url: string | undefined,
  use: Use,
  namedBy: string,
  { checkUrl, trace }: Environment,
) {
  const refusal = url && (await checkUrl(url, use, namedBy));
  if (!refusal) return url;
  trace.warn('url-left-out', `${url}: ${refusal.detail}`, { logOnly: true });
  return undefined;
}
