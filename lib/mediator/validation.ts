import { Failure } from '../shared/diagnostics/failures.ts';
import type { Validation } from '../shared/protocol/problems.ts';
import type { Environment } from './environment.ts';

/** Validation that ends at the first failure. */
export function validation({ settings, trace }: Environment): Validation {
  return {
    strict: settings.strict,
    earlierDrafts: settings.earlierDrafts,
    problems: {
      fail(code, detail, evidence) {
        throw new Failure(code, detail, evidence);
      },
      warn: (code, detail, evidence) => trace.warn(code, detail, { evidence }),
    },
  };
}

/** Lets `read` run to its end, and then throws its first failure, with the rest in that failure's `others`. */
export function validateWhole<Value>(env: Environment, read: (validation: Validation) => Value | undefined): Value {
  const failures: Failure[] = [];
  const { problems, ...settings } = validation(env);
  const value = read({
    ...settings,
    problems: { ...problems, fail: (...fault) => failures.push(new Failure(...fault)) },
  });
  const [first, ...others] = failures;
  if (first) throw Object.assign(first, { others });
  return validated(value);
}

/** A validator returns nothing only after it has reported a failure, which `validation` throws. */
export function validated<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Failure('internal-error', 'A validator gave no reason.');
  return value;
}
