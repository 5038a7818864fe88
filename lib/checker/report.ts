import type { CheckReport, CheckResult } from '../messages/check.ts';
import type { Assertion } from '../protocol/assertion.ts';
import type { Check } from './check.ts';
import type { Checks } from './checks.ts';

function resultOf({ name, gap, findings }: Check): CheckResult {
  if (gap) return { name, status: 'not-checked', reason: gap };
  if (findings.length === 0) return { name, status: 'passed' };
  const codes = findings.map(({ level, code }) => (level === 'warning' ? `${code} (warning)` : code));
  return { name, status: 'failed', reason: [...new Set(codes)].join(', ') };
}

function verdictOf(hasErrors: boolean, wasTried: boolean, assertion: Assertion | undefined): string {
  if (!wasTried) return 'The assertion was not tried, so this does not show that signing in works.';
  if (!assertion) return 'Signing in fails: the provider gave the site no token.';
  const answer = 'token' in assertion ? 'issued a token' : 'asked to continue in a window, which was not followed';
  return `The provider ${answer}${hasErrors ? ', but the errors need mending.' : '.'}`;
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
      verdict: verdictOf(
        all.some(({ hasErrors }) => hasErrors),
        !named.assertion.gap,
        assertion,
      ),
    },
  };
}
