/** What the toolbar popup tells a person of a tab's last failure. */
import type { Blame, TabStatus } from '../messages/control.ts';
import type { LogEntry } from '../messages/log.ts';
import { CALL_FAILURES } from './call-failures.ts';
import type { Code } from './failures.ts';

/** The page or the user brought these about on purpose, so the popup does not report them. */
const MEANT: Code[] = [
  'aborted',
  'document-gone',
  'replaced-by-active',
  'dismissed',
  'request-pending',
  'silent-not-possible',
];

const BLAMES: [Blame, RegExp][] = [
  ['network', /-(unreachable|timeout)$/],
  ['localNetwork', /^local-network$/],
  ['site', /-not-allowlisted$/],
  ['signedOut', /^(idp-logged-out|no-registered-provider|accounts-(empty|filtered-out))/],
  ['paused', /^(cooldown|too-many-windows)$/],
  ['turnedOff', /^turned-off$/],
  ['unfinished', /^(login-not-completed|continuation-closed)$/],
  ['extension', /^(profile-out-of-reach|permission-missing|internal-error|extension-stopped)$/],
  ['provider', /^continuation-/],
];

function blameFor({ events }: LogEntry, code: string): Blame {
  const has = (test: (event: LogEntry['events'][number]) => boolean) =>
    code.startsWith('accounts-') && events.some(test);
  if (has((event) => event.kind === 'warning' && event.code === 'cookies-blocked')) return 'cookies';
  const isRefused = has((event) => event.kind === 'fetch' && event.resource === 'accounts' && event.status === 401);
  if (code === 'accounts-http-error' && isRefused) return 'signedOut';
  return (
    BLAMES.find(([, pattern]) => pattern.test(code))?.[0] ?? (Object.hasOwn(CALL_FAILURES, code) ? 'site' : 'provider')
  );
}

/** The latest failed `get()` on the tab's present site, unless a later one has succeeded. */
export function lastFailureOf(entries: LogEntry[], tabId: number, topOrigin: string): TabStatus['lastFailure'] {
  const entry = entries
    .filter((entry) => entry.tabId === tabId && entry.topOrigin === topOrigin && entry.api === 'get')
    .findLast(({ failure, result }) =>
      failure ? !MEANT.includes(failure.code as Code) : result?.startsWith('IdentityCredential'),
    );
  return (
    entry?.failure && { entryId: entry.id, blame: blameFor(entry, entry.failure.code), cause: entry.failure.cause }
  );
}
