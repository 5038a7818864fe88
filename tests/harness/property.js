import fc from 'fast-check';

/** Seeded, so that a failure is the same failure on every machine. */
export const check = (property, numRuns = 300) => fc.assert(property, { seed: 20_260_101, numRuns });
