import { existsSync, readFileSync, rmSync } from 'node:fs';
import { FAILURES } from '../../lib/diagnostics/failures.ts';
import { REACHED_CODES } from './reached-codes.js';

/** After `npm test`, every code in the table must have been reported to some test. */
export default function setup() {
  if (process.env.npm_lifecycle_event !== 'test' || process.argv.at(-1) !== 'run') return;
  rmSync(REACHED_CODES, { force: true });
  return () => {
    const seen = existsSync(REACHED_CODES) ? readFileSync(REACHED_CODES, 'utf8').split('\n') : [];
    const missing = Object.keys(FAILURES).filter((code) => !seen.includes(code));
    console.log(
      missing.length > 0 ? `No test reached: ${missing.join(', ')}` : 'Every failure code was reached by a test.',
    );
    if (missing.length > 0) process.exitCode = 1;
  };
}
