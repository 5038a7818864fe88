/**
 * Something that is costly to keep, held while any task needs it and for `lingerMs` after the last.
 * A task starts once `acquire` has settled.
 */
export function createLease(acquire: () => unknown, release: () => void, lingerMs: number) {
  let holders = 0;
  let held: Promise<unknown> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function end() {
    held = undefined;
    release();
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
