import { appendFileSync, mkdirSync } from 'node:fs';

export const REACHED_CODES = '.cache/reached-codes';

/** Notes that a test saw the product report these codes. `all-codes-reached.js` adds them up after the run. */
export function reached(...codes) {
  mkdirSync('.cache', { recursive: true });
  appendFileSync(REACHED_CODES, codes.map((code) => `${code}\n`).join(''));
}
