/** What the toolbar popup tells a person of a tab's last failure. */

import { CALL_FAILURES } from '../../shared/diagnostics/call-failures.ts';
import type { Code } from '../../shared/diagnostics/failures.ts';
import type { Blame, TabStatus } from '../../shared/messages/control.ts';
import type { LogEntry } from '../../shared/messages/log.ts';
import { listsSite, type Settings } from '../../shared/settings.ts';
import { isRecent } from '../../state/is-recent.ts';
import type { Profile } from '../../state/profile.ts';
import type { Site } from '../../state/schema.ts';
import { ALLOWANCE_MS } from '../ui/index.ts';

/** Such a call never came to a sign-in, and so does not take the place of the one before it. */
const PASSED_OVER: Code[] = ['request-pending', 'silent-not-possible'];

/** The page or the user brought these about on purpose. Of the last two, the popup shows the present state instead. */
const UNTOLD: Code[] = [
  'aborted',
  'document-gone',
  'replaced-by-active',
  'dismissed',
  'settled-in-other-tab',
  'cooldown',
  'permission-missing',
];

const FOR_DEVELOPERS: Blame[] = ['provider', 'site', 'extension'];

const BLAMES: [Blame, RegExp][] = [
  ['localNetwork', /^local-network$/],
  ['proxy', /^proxy-out-of-reach$/],
  ['unanswered', /^idp-status-unknown$/],
  ['site', /-not-allowlisted$/],
  ['signedOut', /^(idp-logged-out|idp-no-cookies|no-registered-provider|accounts-(empty|filtered-out))/],
  ['paused', /^too-many-windows$/],
  ['turnedOff', /^turned-off$/],
  ['unfinished', /^(login-not-completed|continuation-closed)$/],
  ['extension', /^(profile-out-of-reach|internal-error|dialog-failed|extension-stopped)$/],
  ['provider', /^continuation-/],
];

/** How things stand now. The popup does not repeat what has stopped being true since the failure. */
export interface Present {
  site: Site;
  profile: Profile;
  settings: Settings;
  now: number;
}

/** With several providers, a call's failure is that of the first. */
const providerOf = ({ providers = [] }: LogEntry) =>
  providers.flatMap(({ configURL }) => URL.parse(configURL)?.origin ?? [])[0];

/** Those that a call has sent to a provider, and that have ended. */
const fetchesTo = (idp: string | undefined, { events }: LogEntry) =>
  events.flatMap((event) =>
    event.kind === 'fetch' && event.duration !== undefined && URL.parse(event.url)?.origin === idp ? event : [],
  );

/** A faulty answer makes the login status logged-out too, so only the fetch that did so can tell which it was. */
function saidSignedOut(idp: string | undefined, entries: LogEntry[]): boolean {
  const last = entries
    .flatMap((entry) => fetchesTo(idp, entry).map((fetch) => ({ ...fetch, entry })))
    .findLast(({ resource }) => resource === 'accounts');
  return last?.status === 401 || last?.entry.failure?.code === 'accounts-empty';
}

/** The latest call, in any tab, that has asked the provider of `entry`. */
const lastToAsk = (entry: LogEntry, entries: LogEntry[]) =>
  entries.findLast((other) => other.api === 'get' && fetchesTo(providerOf(entry), other).length > 0);

function blameFor(entry: LogEntry, code: string, entries: LogEntry[]): Blame {
  const idp = providerOf(entry);
  const asked = code === 'idp-status-unknown' ? lastToAsk(entry, entries) : entry;
  if (asked?.failure?.isOutage) return 'outage';
  const isBlocked = entry.events.some((event) => event.kind === 'warning' && event.code === 'cookies-blocked');
  if ((code.startsWith('accounts-') || code === 'idp-no-cookies') && isBlocked) return 'cookies';
  if (code === 'accounts-http-error' && saidSignedOut(idp, [entry])) return 'signedOut';
  if (code === 'idp-logged-out-by-failed-fetch' && !saidSignedOut(idp, entries)) return 'unanswered';
  return (
    BLAMES.find(([, pattern]) => pattern.test(code))?.[0] ?? (Object.hasOwn(CALL_FAILURES, code) ? 'site' : 'provider')
  );
}

/** A provider's fault counts for as long as the latest call to ask it has met the same one, or any outage. */
function isMended(entry: LogEntry, blame: Blame, entries: LogEntry[]): boolean {
  const asked = (blame === 'provider' || blame === 'outage') && lastToAsk(entry, entries.slice(entries.indexOf(entry)));
  if (!asked) return false;
  return blame === 'outage' ? !asked.failure?.isOutage : asked.failure?.code !== entry.failure?.code;
}

async function stillHolds(entry: LogEntry, code: string, blame: Blame, present: Present): Promise<boolean> {
  const { profile, settings, now } = present;
  const isOff = listsSite(settings.disabledOrigins, entry.origin);
  const idp = providerOf(entry);
  if (code === 'turned-off') return isOff || (settings.passivePrompts === 'never' && !entry.wasWanted);
  if (isOff) return false;
  if (code === 'too-many-windows')
    return isRecent(entry.startedAt, ALLOWANCE_MS[entry.wasWanted ? 'active' : 'passive'], now);
  if (code === 'local-network')
    return ![entry.origin, entry.topOrigin].some((origin) => listsSite(settings.localNetwork, origin));
  const isOfStatus = ['signedOut', 'unanswered', 'cookies'].includes(blame) && code !== 'accounts-filtered-out';
  return !(isOfStatus && idp && (await profile.getLoginStatus(idp))?.status === 'logged-in');
}

/** The failure of the tab's latest `get()` on its present site, unless its cause has gone. */
export async function lastFailureOf(
  log: LogEntry[],
  tabId: number,
  present: Present,
): Promise<TabStatus['lastFailure']> {
  const entries = log.filter(({ profile }) => profile === present.profile.id);
  const entry = entries
    .filter((entry) => entry.tabId === tabId && entry.topOrigin === present.site.origin && entry.api === 'get')
    .findLast(({ failure }) => !PASSED_OVER.includes(failure?.code as Code));
  if (!entry?.failure || UNTOLD.includes(entry.failure.code as Code)) return undefined;
  const { code, cause } = entry.failure;
  const blame = blameFor(entry, code, entries);
  if (isMended(entry, blame, entries) || !(await stillHolds(entry, code, blame, present))) return undefined;
  const told = { entryId: entry.id, blame, wasWanted: entry.wasWanted === true };
  return FOR_DEVELOPERS.includes(blame) ? { ...told, cause } : told;
}
