import { checkProvider } from '../../checker/check-provider.ts';
import { Trace } from '../../diagnostics/trace.ts';
import { followingRedirects } from '../../http/follow-redirects.ts';
import type { CheckReport, CheckRequest } from '../../messages/check.ts';
import { isLocalHost } from '../../policy/local-hosts.ts';
import { type Rights, refusalOf } from '../../policy/reach.ts';
import type { Send } from '../../protocol/wire.ts';
import { listsSite } from '../../settings/settings.ts';
import { announcementOf, type Profile } from '../../state/profile.ts';
import type { Services } from './services.ts';

/** The user names the config URL, but the provider names the rest. A public one reaches no more than in a call. */
function withRightsOf({ configUrl, rpOrigin }: CheckRequest, allowedOrigins: string[], send: Send): Send {
  const rights: Rights = {
    allowlists: [],
    pageHost: URL.parse(rpOrigin)?.hostname ?? '',
    isAutomated: false,
    isAllowedByUser: listsSite(allowedOrigins, rpOrigin),
    isOfLocalProvider: isLocalHost(URL.parse(configUrl)?.hostname ?? ''),
  };
  return followingRedirects(
    async (request, signal) =>
      refusalOf(new URL(request.url), request.isRedirected ? 'redirect' : 'fetch', rights) ?? send(request, signal),
  );
}

/** Checks a provider with a profile's cookies and login statuses. It changes no stored state, and logs nothing. */
export async function runChecker(
  { settings, sendFor }: Services,
  request: CheckRequest,
  profile: Profile,
): Promise<CheckReport> {
  const { strict, earlierDrafts, proposals, localNetwork } = await settings.read();
  const unlogged = new Trace({ api: 'check', origin: '', topOrigin: '', revealSecrets: false });
  return checkProvider(
    { ...request, strict, earlierDrafts, proposals },
    withRightsOf(request, localNetwork, sendFor(profile.id, 'checker', unlogged)),
    async (origin) => {
      const login = await profile.getLoginStatus(origin);
      return login ? { ...login, announcedBy: announcementOf(login) } : {};
    },
  );
}
