/** Runs tasks one at a time, in the order given. */
export function createQueue() {
  let tail: Promise<unknown> = Promise.resolve();
  return <Result>(task: () => Promise<Result>): Promise<Result> => {
    const result = tail.then(task);
    tail = result.catch(() => {});
    return result;
  };
}

/** A queue for each key, so that the tasks of one hold up no other's. */
export function createKeyedQueue() {
  const tails = new Map<string, Promise<unknown>>();
  function enqueue<Result>(key: string, task: () => Promise<Result>): Promise<Result> {
    const result = (tails.get(key) ?? Promise.resolve()).then(task);
    const tail: Promise<unknown> = Promise.allSettled([result]).then(
      () => tails.get(key) === tail && tails.delete(key),
    );
    tails.set(key, tail);
    return result;
  }
  return enqueue;
}
