/** A log entry's failures and then its warnings, with repeats of the same finding grouped ("folded") into one. */
import type { Explanation, LogEntry } from '../../shared/messages/log.ts';

export interface FoldedFinding extends Explanation {
  level: 'error' | 'warning';
  /** The further occurrences of the same code. */
  repeats: Pick<Explanation, 'detail' | 'quote'>[];
}

export function fold(findings: (Explanation & { level: FoldedFinding['level'] })[]): FoldedFinding[] {
  const groups = Map.groupBy(findings, ({ level, code, cause, fix }) => JSON.stringify([level, code, cause, fix]));
  return [...groups.values()].flatMap(([first, ...repeats]) => (first ? { ...first, repeats } : []));
}

/** Every real provider has cookies that FedCM does not send, so these warnings matter only if a session was missed. */
const ABOUT_COOKIES = ['cookie-withheld', 'set-cookie-ignored'];
/** The failures that a provider which sees no session can cause. */
const MAY_LACK_COOKIE =
  /^(accounts-(cookies-withheld|empty|http-error|redirected|wrong-mime-type)|(assertion|disconnect)-(http-error|redirected))$/;

function mayLackCookie({ failure, events, result }: LogEntry): boolean {
  if (result !== undefined && !failure) return false;
  const statuses = events.flatMap((event) =>
    event.kind === 'fetch' && event.resource !== 'picture' ? (event.status ?? []) : [],
  );
  const codes = [failure?.code, ...events.map((event) => (event.kind === 'warning' ? event.code : undefined))];
  const isAboutSession = statuses.every((status) => status < 400 || status === 401 || status === 403);
  return isAboutSession && codes.some((code) => MAY_LACK_COOKIE.test(code ?? ''));
}

/** `leading` findings are shown first. `remarks` are the cookie warnings that do not explain a failure of this call. */
export function findingsOf(entry: LogEntry): { leading: FoldedFinding[]; remarks: FoldedFinding[] } {
  const failures = [entry.failure ?? [], entry.otherFailures ?? []].flat();
  const warnings = entry.events
    .filter((event) => event.kind === 'warning')
    .filter(({ code, detail }) => !failures.some((failure) => failure.code === code && failure.detail === detail));
  const all = fold([
    ...failures.map((failure) => ({ ...failure, level: 'error' as const })),
    ...warnings.map((warning) => ({ ...warning, level: 'warning' as const })),
  ]);
  const cookiesMatter = mayLackCookie(entry);
  const isRemark = ({ code }: FoldedFinding) => ABOUT_COOKIES.includes(code) && !cookiesMatter;
  return { leading: all.filter((finding) => !isRemark(finding)), remarks: all.filter(isRemark) };
}
