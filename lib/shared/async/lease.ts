import { ignore } from './ignore.ts';

type Release = () => unknown;

/**
 * Something that is costly to keep, held while any task needs it and for `lingerMs` after the last.
 * `acquire` gives the function that releases it. A task starts once that has settled.
 */
export function createLease(acquire: () => Release | Promise<Release>, lingerMs: number) {
  let holders = 0;
  let held: Promise<Release> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function end() {
    held?.then((release) => release()).catch(ignore);
    held = undefined;
  }

  return async <Result>(task: () => Promise<Result>): Promise<Result> => {
    clearTimeout(timer);
    holders++;
    try {
      held ??= Promise.resolve(acquire());
      await held;
      return await task();
    } finally {
      if (--holders === 0) timer = setTimeout(end, lingerMs);
    }
  };
}
