import { BaseSequencer } from 'vitest/node';

/** Slow for their size. Left to the end, they would keep one core idle. */
const FIRST = ['waiting', 'packages', 'faults'];

export class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => {
      const index = FIRST.findIndex((name) => moduleId.endsWith(`/${name}.test.js`));
      if (index >= 0) return index;
      return FIRST.length + ['/parity/', '/browser/', ''].findIndex((folder) => moduleId.includes(folder));
    };
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}
