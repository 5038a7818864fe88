import fc from 'fast-check';

export const pick = (...values) => fc.constantFrom(...values);
export const mostly = (weight, usual, odd) => fc.oneof({ weight, arbitrary: usual }, { weight: 1, arbitrary: odd });
export const ABSENT = fc.constant(undefined);
export const seldom = (weight, arbitrary) => mostly(weight, ABSENT, arbitrary);
