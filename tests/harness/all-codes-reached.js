import { existsSync, readFileSync, rmSync } from 'node:fs';
import { FAILURES } from '../../lib/shared/diagnostics/failures.ts';
import { REACHED_CODES } from './reached-codes.js';

/** Why a run cannot have reached every code, if it was narrowed or cut short. */
async function whyPartial(project) {
  const { config, state } = project.vitest;
  const { testFiles } = await project.globTestFiles();
  if (state.getFiles().length < testFiles.length) return 'only some files ran';
  if (config.testNamePattern) return 'only some names ran';
  if (process.env.BROWSERS) return 'BROWSERS is set';
  return state.getCountOfFailedTests() > 0 ? 'a test failed' : undefined;
}

/** After a run of every file, each code in the table must have been reported to some test. */
export default function setup(project) {
  rmSync(REACHED_CODES, { force: true });
  return async () => {
    const reason = await whyPartial(project);
    if (reason) return console.log(`Whether every failure code has a test was not checked: ${reason}.`);
    const seen = existsSync(REACHED_CODES) ? readFileSync(REACHED_CODES, 'utf8').split('\n') : [];
    const missing = Object.keys(FAILURES).filter((code) => !seen.includes(code));
    console.log(
      missing.length > 0 ? `No test reached: ${missing.join(', ')}` : 'Every failure code was reached by a test.',
    );
    if (missing.length > 0) process.exitCode = 1;
  };
}
