import { Failure } from '../diagnostics/failures.ts';
import type { Validation } from '../protocol/problems.ts';
import type { Environment } from './environment.ts';

/** Validation that ends at the first failure. */
export function validation({ settings, trace }: Environment): Validation {
  return {
    strict: settings.strict,
    earlierDrafts: settings.earlierDrafts,
    problems: {
      fail(code, detail) {
        throw new Failure(code, detail);
      },
      warn: (code, detail) => trace.warn(code, detail),
    },
  };
}

/** A validator returns nothing only after it has reported a failure, which `validation` throws. */
export function validated<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Failure('internal-error', 'A validator gave no reason.');
  return value;
}
