import { type CheckOptions, checkProvider } from '../../lib/diagnostics/checker.ts';
import { formatExplanation } from '../../lib/diagnostics/failures.ts';
import { transfer } from '../../lib/http/transfer.ts';
import type { CheckReport } from '../../lib/messages/log.ts';
import { onTheWire } from '../../lib/protocol/urls.ts';
import type { Send } from '../../lib/protocol/wire.ts';

function format({ steps, findings }: CheckReport): string {
  const count = (level: string) => {
    const { length } = findings.filter((finding) => finding.level === level);
    return `${length} ${level}${length === 1 ? '' : 's'}`;
  };
  return [
    steps.map(({ name, result }) => `${name}: ${result}`).join('\n'),
    ...findings.map((finding) => `${finding.level} ${formatExplanation(finding).replaceAll('\n', '\n  ')}`),
    `${count('error')}, ${count('warning')}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** Prints the report, and resolves to whether it has no errors. */
export async function check(options: CheckOptions, cookie: string | undefined, asJson: boolean): Promise<boolean> {
  const send: Send = (request, signal) => {
    const headers = cookie && request.cookies !== 'none' ? { ...request.headers, Cookie: cookie } : request.headers;
    // Node writes Sec-Fetch-Mode from `mode`, and has no CORS of its own to apply.
    const mode = request.method === 'POST' ? 'cors' : 'no-cors';
    return transfer({ ...request, url: onTheWire(request.url), headers }, signal, { mode });
  };
  const report = await checkProvider(options, send);
  const ok = report.findings.every(({ level }) => level !== 'error');
  console.log(asJson ? JSON.stringify({ ok, ...report }, null, 2) : format(report));
  return ok;
}
