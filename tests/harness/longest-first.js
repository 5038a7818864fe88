import { BaseSequencer } from 'vitest/node';

/**
 * The unit tests go first, so that a run fails early. Then come the slow files, which would otherwise keep one
 * core idle at the end. Files that share browsers stay together.
 */
const ORDER = [
  '/unit/',
  '/waiting.test.js',
  '/tarball.test.js',
  '/versions.test.js',
  '/example.test.js',
  '/provider-guide.test.js',
  '/desktop/',
  '/packages.test.js',
  '/private.test.js',
  '/parity/',
  '/browser/',
  '/provider-browsers.test.js',
  '/proposals/',
  '/differential/',
  '',
];

export class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => ORDER.findIndex((part) => moduleId.includes(part));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}
