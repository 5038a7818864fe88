/** Why a sign-in failed, or why no dialog came. */
import { formatExplanation, type LogEntry } from '../../shared/messages/log.ts';
import type { Settings } from '../../shared/settings.ts';

const endOf = ({ startedAt, duration = Number.POSITIVE_INFINITY }: LogEntry) => startedAt + duration;

/**
 * A provider's personalised button calls `getUserInfo()` for every visitor, and these failures are normal for a new
 * one.
 */
const isRoutine = ({ api, failure }: LogEntry) =>
  api === 'getUserInfo' && ['not-connected', 'user-info-no-returning-account'].includes(failure?.code ?? '');

export function explainLastFailure(log: LogEntry[], { withRoutine = true } = {}): string | undefined {
  const signIns = log.filter(
    ({ api, failure, result }) => api === 'get' && !failure && result?.startsWith('IdentityCredential'),
  );
  const since = Math.max(0, ...signIns.map(endOf));
  const failed = log.filter((entry) => entry.failure && endOf(entry) > since);
  const entry =
    failed.findLast((other) => !isRoutine(other)) ?? (withRoutine && since === 0 ? failed.at(-1) : undefined);
  return (
    entry?.failure &&
    [entry.failure, ...(entry.otherFailures ?? [])].map(formatExplanation).join(' ').replaceAll('\n', ' ')
  );
}

export interface Surroundings {
  hasOwnFedCm: boolean;
  /** Pages in browser contexts that the extension is not in. */
  unreachedPages: string[];
}

export function explainNoDialog(
  log: LogEntry[],
  settings: Settings,
  { hasOwnFedCm, unreachedPages }: Surroundings,
): string {
  if (settings.mediate === 'fallback' && hasOwnFedCm) {
    return 'The extension has stepped aside for the browser\'s own FedCM, because "mediate" is "fallback". Set it to "always" and reload the page, or attach with { native: true }.';
  }
  const lastCall = log.findLast(({ api }) => api === 'get');
  const causes = [
    explainLastFailure(log, { withRoutine: false }),
    lastCall && lastCall.result === undefined && !lastCall.failure && 'A call is still pending.',
    !lastCall && 'No call of navigator.credentials.get() has reached the extension.',
    unreachedPages.length > 0 &&
      `${unreachedPages[0]} is in another browser context, where Chromium does not run the extension. Open pages in the default or persistent context.`,
    settings.disabledOrigins.length > 0 && `FedCM is turned off on ${settings.disabledOrigins.join(', ')}.`,
  ];
  return causes.filter(Boolean).join(' ');
}
