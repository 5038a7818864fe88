import { FAILURES } from '../../shared/diagnostics/failures.ts';
import { Trace } from '../../shared/diagnostics/trace.ts';
import { followingRedirects } from '../../shared/http/follow-redirects.ts';
import type { CheckReport, CheckRequest } from '../../shared/messages/check.ts';
import { isLocalHost } from '../../shared/policy/local-hosts.ts';
import { type Rights, refusalOf } from '../../shared/policy/reach.ts';
import { parseLink, withoutFragment } from '../../shared/protocol/urls.ts';
import type { Send } from '../../shared/protocol/wire.ts';
import { listsSite } from '../../shared/settings.ts';
import { announcementOf, type Profile } from '../../state/profile.ts';
import { createRawSend } from '../requests/index.ts';
import type { Services } from './services.ts';

/**
 * The user names the config URL, the session URL and the key set. The provider names the rest, and where redirects
 * lead. A public one reaches no more than in a call.
 */
function withRightsOf(asked: CheckRequest, allowedOrigins: string[], send: Send): Send {
  const { configUrl, rpOrigin, sessionUrl, jwks } = asked;
  const rights: Rights = {
    allowlists: [],
    pageHost: URL.parse(rpOrigin)?.hostname ?? '',
    isAutomated: false,
    isAllowedByUser: listsSite(allowedOrigins, rpOrigin),
    isOfLocalProvider: isLocalHost(URL.parse(configUrl)?.hostname ?? ''),
  };
  const named = [sessionUrl, jwks].map((url = '') => parseLink(withoutFragment(url)));
  return followingRedirects(async (request, signal) => {
    const { url, isRedirected } = request;
    const isNamedByUser = !isRedirected && named.includes(url);
    const refusal = isNamedByUser ? undefined : refusalOf(new URL(url), isRedirected ? 'redirect' : 'fetch', rights);
    return refusal ?? send(request, signal);
  });
}

/**
 * Checks a provider with a profile's cookies and login statuses, or with neither if there is a session URL. It changes
 * no stored state, and logs nothing.
 */
export async function runChecker(
  { settings, sendFor, exchange, siteAccess, watcher }: Services,
  request: CheckRequest,
  profile: Profile,
): Promise<CheckReport> {
  if (!(await watcher.sharesProxy(profile.id, { origin: URL.parse(request.configUrl)?.origin })))
    throw new Error(FAILURES['proxy-out-of-reach'].cause);
  const { strict, earlierDrafts, proposals, skipWellKnown, localNetwork } = await settings.read();
  const options = { ...request, strict, earlierDrafts, proposals, skipWellKnown };
  const gated = (send: Send) => withRightsOf(request, localNetwork, send);
  const sendRaw = gated(createRawSend({ exchange, mayReach: siteAccess.mayReach }));
  async function findStatus(origin: string) {
    const login = await profile.getLoginStatus(origin);
    return login ? { ...login, announcedBy: announcementOf(login) } : {};
  }
  const unlogged = new Trace({ api: 'check', origin: '', topOrigin: '', revealSecrets: false });
  const send = request.sessionUrl === undefined ? gated(sendFor(profile.id, unlogged)) : sendRaw;
  const { checkProvider } = await import('../../tools/checker/check-provider.ts');
  return checkProvider(options, send, { findStatus, sendRaw });
}
