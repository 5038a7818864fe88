import type { CheckReport } from '../../lib/shared/messages/check.ts';
import { formatExplanation } from '../../lib/shared/messages/log.ts';
import { checkProvider } from '../../lib/tools/checker/check-provider.ts';
import type { CheckArguments } from './check-arguments.ts';
import { createNodeSend } from './node-send.ts';

function format({ checks, steps, findings, summary }: CheckReport): string {
  const count = (level: string) => {
    const { length } = findings.filter((finding) => finding.level === level);
    return `${length} ${level}${length === 1 ? '' : 's'}`;
  };
  const lines = checks.map(({ name, status, reason }) => {
    const result = reason ?? steps.findLast((step) => step.name === name)?.result;
    return `${status.replace('-', ' ').padEnd(12)} ${name}${result ? `: ${result}` : ''}`;
  });
  const { passed, failed, notChecked, verdict } = summary;
  return [
    lines.join('\n'),
    ...findings.map((finding) => `${finding.level} ${formatExplanation(finding).replaceAll('\n', '\n  ')}`),
    `${verdict}\n${passed} passed, ${failed} failed, ${notChecked} not checked; ${count('error')}, ${count('warning')}`,
  ].join('\n\n');
}

/** Prints the report, and resolves to whether the provider has passed. */
export async function check({ options, cookie, failOnWarning, asJson }: CheckArguments): Promise<boolean> {
  // With a session URL the checker keeps the cookies itself, since the login may replace them.
  const report = await (options.sessionUrl
    ? checkProvider({ ...options, cookiesBeforeLogin: cookie }, createNodeSend())
    : checkProvider(options, createNodeSend(cookie)));
  const ok = report.findings.every(({ level }) => level === 'warning' && !failOnWarning);
  console.log(asJson ? JSON.stringify({ ok, ...report }, null, 2) : format(report));
  return ok;
}
