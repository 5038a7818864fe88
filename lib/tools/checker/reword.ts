import type { Code } from '../../shared/diagnostics/failures.ts';
import type { Explanation } from '../../shared/messages/log.ts';
import type { Check } from './check.ts';

/** For a finding of which the checker knows more than the code's usual words say. */
export function reword(check: Check, code: Code, words: Partial<Pick<Explanation, 'cause' | 'fix'>>): void {
  for (const finding of check.findings) if (finding.code === code) Object.assign(finding, words);
}
