import { checkProvider } from '../../checker/check-provider.ts';
import { Trace } from '../../diagnostics/trace.ts';
import type { CheckReport, CheckRequest } from '../../messages/check.ts';
import { announcementOf, type Profile } from '../../state/profile.ts';
import { createSend } from '../requests/index.ts';
import { settingsStore } from '../stored/index.ts';

/** With a profile's cookies and login statuses. It changes no stored state, and leaves no entry in the log. */
export async function runChecker(request: CheckRequest, profile: Profile): Promise<CheckReport> {
  const { strict, earlierDrafts, proposals } = await settingsStore.read();
  const unlogged = new Trace({ api: 'check', origin: '', topOrigin: '', revealSecrets: false });
  return checkProvider(
    { ...request, strict, earlierDrafts, proposals },
    createSend(profile.id, unlogged),
    async (origin) => {
      const login = await profile.getLoginStatus(origin);
      return login ? { ...login, announcedBy: announcementOf(login) } : {};
    },
  );
}
