import { FAILURES } from '../../shared/diagnostics/failures.ts';
import { Trace } from '../../shared/diagnostics/trace.ts';
import type { CheckReport, CheckRequest } from '../../shared/messages/check.ts';
import { isLocalHost } from '../../shared/policy/local-hosts.ts';
import { refusalOf } from '../../shared/policy/reach.ts';
import { parseLink, withoutFragment } from '../../shared/protocol/urls.ts';
import type { WireRequest } from '../../shared/protocol/wire.ts';
import { listsSite } from '../../shared/settings.ts';
import { announcementOf, type Profile } from '../../state/profile.ts';
import type { Services } from './services.ts';

/**
 * Checks a provider with a profile's cookies and login statuses, or with neither if there is a session URL. It changes
 * no stored state, and logs nothing.
 */
export async function runChecker(services: Services, request: CheckRequest, profile: Profile): Promise<CheckReport> {
  const { configUrl, rpOrigin, sessionUrl, jwks } = request;
  if (!(await services.watcher.sharesProxy(profile.id, { origin: URL.parse(configUrl)?.origin })))
    throw new Error(FAILURES['proxy-out-of-reach'].cause);
  const { strict, earlierDrafts, proposals, skipWellKnown, localNetwork } = await services.settings.read();

  // The user names the config URL, the session URL and the key set. The provider names the rest, and where redirects
  // lead. A public one reaches no more than in a call.
  const namedByUser = [sessionUrl, jwks].map((url = '') => parseLink(withoutFragment(url)));
  const rights = {
    allowlists: [],
    pageHost: URL.parse(rpOrigin)?.hostname ?? '',
    isAllowed: listsSite(localNetwork, rpOrigin),
    isOfLocalProvider: isLocalHost(URL.parse(configUrl)?.hostname ?? ''),
  };
  async function gate({ url, isRedirected }: WireRequest) {
    if (!isRedirected && namedByUser.includes(url)) return undefined;
    return refusalOf(new URL(url), isRedirected ? 'redirect' : 'fetch', rights);
  }
  const unlogged = new Trace({ api: 'check', origin: '', topOrigin: '', revealSecrets: false });
  const sendRaw = services.network.sendRaw.bind(undefined, unlogged, gate);
  const send = services.network.forProfile(profile, unlogged).sendThrough.bind(undefined, gate);
  async function findStatus(origin: string) {
    const login = await profile.getLoginStatus(origin);
    return login ? { ...login, announcedBy: announcementOf(login) } : {};
  }
  const { checkProvider } = await import('../../tools/checker/check-provider.ts');
  const options = { ...request, strict, earlierDrafts, proposals, skipWellKnown };
  return checkProvider(options, sessionUrl === undefined ? send : sendRaw, { findStatus, sendRaw });
}
