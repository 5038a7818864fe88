/** Runs tasks one at a time, in the order given. */
export function createQueue() {
  let tail: Promise<unknown> = Promise.resolve();
  return <Result>(task: () => Promise<Result>): Promise<Result> => {
    const result = tail.then(task);
    tail = result.catch(() => {});
    return result;
  };
}
