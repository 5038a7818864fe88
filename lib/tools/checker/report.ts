import type { CheckReport, CheckResult } from '../../shared/messages/check.ts';
import type { Assertion } from '../../shared/protocol/assertion.ts';
import type { Check } from './check.ts';
import { type Checks, guardsOf } from './checks.ts';

/** Every finding belongs to a check, and an error outranks all else. So a report with an error has a failed check. */
function resultOf({ name, gap, note, findings, hasErrors }: Check): CheckResult {
  if (gap && !hasErrors) return { name, status: 'not-checked', reason: gap };
  if (findings.length === 0) return { name, status: 'passed', ...(note && { reason: note }) };
  const codes = findings.map(({ level, code }) => (level === 'warning' ? `${code} (warning)` : code));
  return { name, status: 'failed', reason: [...new Set(codes)].join(', ') + (gap ? `; ${gap}` : '') };
}

/** The errors that let a sign-in succeed here, and not in Chromium's own FedCM. */
const ONLY_CHROMIUM_FAILS = ['corp-would-block', 'chromium-differs', 'earlier-name'];

function outcomeOf(checks: Checks, assertion: Assertion | undefined, hasErrors: boolean): string {
  if (checks.accounts.findings.some(({ code }) => code === 'accounts-filtered-out'))
    return 'Signing in fails: no account is left to offer.';
  if (checks.assertion.gap) return 'The assertion was not tried, so this does not show that signing in works.';
  if (!assertion) return 'Signing in fails: the provider gave the site no token.';
  const answer = 'token' in assertion ? 'issued a token' : 'asked to continue in a window, which was not followed';
  return `The provider ${answer}${hasErrors ? ', but the errors need mending.' : '.'}`;
}

function verdictOf(checks: Checks, assertion: Assertion | undefined): string {
  const errors = Object.values(checks).flatMap(({ findings }) => findings.filter(({ level }) => level === 'error'));
  const guards = [...guardsOf(checks, 'accounts'), ...guardsOf(checks, 'assertion'), ...guardsOf(checks, 'disconnect')];
  const isUnsafe = guards.some(({ findings }) =>
    findings.some(({ level, code }) => level === 'error' && code !== 'check-not-run'),
  );
  const refusedMadeUp = [checks.assertionAccount, checks.disconnectAccount].some(
    ({ gap, hasErrors, options }) => !gap && !hasErrors && !options.otherAccount,
  );
  const sentences = [
    outcomeOf(checks, assertion, errors.length > 0),
    isUnsafe && 'It accepts a request that it must refuse.',
    errors.some(({ code }) => ONLY_CHROMIUM_FAILS.includes(code)) && "Chromium's own FedCM cannot sign in with it.",
    refusedMadeUp &&
      "Only a made-up account id was tried, so this does not show that another user's account is safe: name a real one (--other-account).",
  ];
  return sentences.filter(Boolean).join(' ');
}

export function toReport(named: Checks, assertion: Assertion | undefined): CheckReport {
  const all = Object.values(named);
  const checks = all.map(resultOf);
  const count = (wanted: CheckResult['status']) => checks.filter(({ status }) => status === wanted).length;
  return {
    findings: all.flatMap(({ findings }) => findings),
    steps: all.flatMap(({ name, steps, gap }) =>
      steps.length === 0 && gap ? { name, result: `skipped: ${gap}` } : steps,
    ),
    checks,
    summary: {
      passed: count('passed'),
      failed: count('failed'),
      notChecked: count('not-checked'),
      verdict: verdictOf(named, assertion),
    },
  };
}
