import { checkProvider } from '../../checker/check-provider.ts';
import { Trace } from '../../diagnostics/trace.ts';
import { followingRedirects } from '../../http/follow-redirects.ts';
import type { CheckReport, CheckRequest } from '../../messages/check.ts';
import { announcementOf, type Profile } from '../../state/profile.ts';
import type { Services } from './services.ts';

/** Checks a provider with a profile's cookies and login statuses. It changes no stored state, and logs nothing. */
export async function runChecker(
  { settings, sendFor }: Services,
  request: CheckRequest,
  profile: Profile,
): Promise<CheckReport> {
  const { strict, earlierDrafts, proposals } = await settings.read();
  const unlogged = new Trace({ api: 'check', origin: '', topOrigin: '', revealSecrets: false });
  return checkProvider(
    { ...request, strict, earlierDrafts, proposals },
    followingRedirects(sendFor(profile.id, 'checker', unlogged)),
    async (origin) => {
      const login = await profile.getLoginStatus(origin);
      return login ? { ...login, announcedBy: announcementOf(login) } : {};
    },
  );
}
