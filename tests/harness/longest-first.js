import { BaseSequencer } from 'vitest/node';

/**
 * The slow files go early, or they would keep one core idle at the end. The one that mostly waits runs
 * beside the parity scenarios, whose three browsers can use both cores.
 */
const ORDER = [
  '/waiting.test.js',
  '/parity/',
  '/desktop/',
  '/tarball.test.js',
  '/packages.test.js',
  '/faults.test.js',
  '/browser/',
  '',
];

export class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => ORDER.findIndex((part) => moduleId.includes(part));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}
