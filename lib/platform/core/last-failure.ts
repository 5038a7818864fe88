/** What the toolbar popup tells a person of a tab's last failure. */

import { CALL_FAILURES } from '../../shared/diagnostics/call-failures.ts';
import { type Code, NO_ANSWER } from '../../shared/diagnostics/failures.ts';
import type { Blame, TabStatus } from '../../shared/messages/control.ts';
import type { LogEntry } from '../../shared/messages/log.ts';
import { listsSite, type Settings } from '../../shared/settings.ts';
import { isRecent } from '../../state/is-recent.ts';
import type { Profile } from '../../state/profile.ts';
import type { Site } from '../../state/schema.ts';
import { ALLOWANCE_MS } from '../ui/index.ts';

/** The page or the user brought these about on purpose, so the popup does not report them. */
const MEANT: Code[] = [
  'aborted',
  'document-gone',
  'replaced-by-active',
  'dismissed',
  'settled-in-other-tab',
  'request-pending',
  'silent-not-possible',
];

const BLAMES: [Blame, RegExp][] = [
  ['network', NO_ANSWER],
  ['localNetwork', /^local-network$/],
  ['proxy', /^proxy-out-of-reach$/],
  ['unanswered', /^idp-status-unknown$/],
  ['site', /-not-allowlisted$/],
  ['signedOut', /^(idp-logged-out|idp-no-cookies|no-registered-provider|accounts-(empty|filtered-out))/],
  ['paused', /^(cooldown|too-many-windows)$/],
  ['turnedOff', /^turned-off$/],
  ['unfinished', /^(login-not-completed|continuation-closed)$/],
  ['extension', /^(profile-out-of-reach|permission-missing|internal-error|dialog-failed|extension-stopped)$/],
  ['provider', /^continuation-/],
];

/** How things stand now. The popup does not repeat what has stopped being true since the failure. */
interface Present {
  site: Site;
  profile: Pick<Profile, 'getLoginStatus'>;
  settings: Settings;
  now: number;
}

/** With several providers, a call's failure is that of the first. */
const providerOf = ({ providers = [] }: LogEntry) =>
  providers.flatMap(({ configURL }) => URL.parse(configURL)?.origin ?? [])[0];

const accountsFetches = ({ events }: LogEntry) =>
  events.flatMap((event) => (event.kind === 'fetch' && event.resource === 'accounts' ? event : []));

/** A faulty answer makes the login status logged-out too, so only the fetch that did so can tell which it was. */
function saidSignedOut(entry: LogEntry, entries: LogEntry[]): boolean {
  const idp = providerOf(entry);
  const last = entries
    .filter(({ profile }) => profile === entry.profile)
    .flatMap((other) => accountsFetches(other).map((fetch) => ({ ...fetch, other })))
    .findLast(({ url }) => URL.parse(url)?.origin === idp);
  return last?.status === 401 || last?.other.failure?.code === 'accounts-empty';
}

function blameFor(entry: LogEntry, code: string, entries: LogEntry[]): Blame {
  const isBlocked = entry.events.some((event) => event.kind === 'warning' && event.code === 'cookies-blocked');
  if ((code.startsWith('accounts-') || code === 'idp-no-cookies') && isBlocked) return 'cookies';
  if (code === 'accounts-http-error' && accountsFetches(entry).some(({ status }) => status === 401)) return 'signedOut';
  if (code === 'idp-logged-out-by-failed-fetch' && !saidSignedOut(entry, entries)) return 'unanswered';
  return (
    BLAMES.find(([, pattern]) => pattern.test(code))?.[0] ?? (Object.hasOwn(CALL_FAILURES, code) ? 'site' : 'provider')
  );
}

async function stillHolds(entry: LogEntry, code: string, blame: Blame, present: Present): Promise<boolean> {
  const { site, profile, settings, now } = present;
  const isListed = (origins: string[]) => [entry.origin, entry.topOrigin].some((each) => listsSite(origins, each));
  const idp = providerOf(entry);
  if (code === 'cooldown') return settings.cooldowns && site.promptCooldownUntil > now;
  if (code === 'too-many-windows')
    return isRecent(entry.startedAt, ALLOWANCE_MS[entry.wasWanted ? 'active' : 'passive'], now);
  if (code === 'local-network') return !isListed(settings.localNetwork);
  if (code === 'turned-off')
    return isListed(settings.disabledOrigins) || (settings.passivePrompts === 'never' && !entry.wasWanted);
  const isOfStatus = ['signedOut', 'unanswered', 'cookies'].includes(blame) && code !== 'accounts-filtered-out';
  return !(isOfStatus && idp && (await profile.getLoginStatus(idp))?.status === 'logged-in');
}

/** The latest failed `get()` on the tab's present site, unless a later one has succeeded or its cause has gone. */
export async function lastFailureOf(
  entries: LogEntry[],
  tabId: number,
  present: Present,
): Promise<TabStatus['lastFailure']> {
  const entry = entries
    .filter((entry) => entry.tabId === tabId && entry.topOrigin === present.site.origin && entry.api === 'get')
    .findLast(({ failure, result }) =>
      failure ? !MEANT.includes(failure.code as Code) : result?.startsWith('IdentityCredential'),
    );
  if (!entry?.failure) return undefined;
  const { code, cause } = entry.failure;
  const blame = blameFor(entry, code, entries);
  if (!(await stillHolds(entry, code, blame, present))) return undefined;
  return { entryId: entry.id, blame, cause, wasWanted: entry.wasWanted === true };
}
