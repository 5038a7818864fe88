import type { CheckReport, CheckResult } from '../../lib/shared/messages/check.ts';
import { fold } from '../../lib/tools/log-views/findings.ts';
import { Findings } from './parts.tsx';

const LABELS: Record<CheckResult['status'], string> = {
  passed: 'Passed',
  failed: 'Failed',
  'not-checked': 'Not checked',
};

/** Folded if there are several, since the probes of the guards would bury the results. */
function Requests({ steps }: Pick<CheckReport, 'steps'>) {
  const lines = steps.map(({ result }, index) => (
    <div key={index} className="mono muted">
      {result}
    </div>
  ));
  if (steps.length <= 1) return lines;
  return (
    <details>
      <summary>{steps.length} requests</summary>
      {lines}
    </details>
  );
}

export function Report({ findings, steps, checks, summary }: CheckReport) {
  const errors = findings.filter(({ level }) => level === 'error');
  const warnings = findings.filter(({ level }) => level === 'warning');
  const toneOf = ({ name, status }: CheckResult) =>
    ({
      passed: 'success',
      'not-checked': 'muted',
      failed: errors.some(({ check }) => check === name) ? 'error' : 'warning',
    })[status];
  return (
    <section className="stack" aria-label="Report">
      <div role="status">
        <h2>
          {summary.passed} passed, {summary.failed} failed, {summary.notChecked} not checked. Errors: {errors.length}.
          Warnings: {warnings.length}.
        </h2>
        <p>{summary.verdict}</p>
      </div>
      <Findings findings={fold([...errors, ...warnings])} />
      <table className="checks">
        <thead>
          <tr>
            <th>Check</th>
            <th>Result</th>
            <th>Details</th>
          </tr>
        </thead>
        <tbody>
          {checks.map((check) => (
            <tr key={check.name} data-check={check.name} data-status={check.status}>
              <td>{check.name}</td>
              <td className={toneOf(check)}>{LABELS[check.status]}</td>
              <td>
                {check.reason}
                <Requests
                  steps={steps.filter(({ name, result }) => name === check.name && !result.startsWith('skipped: '))}
                />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
