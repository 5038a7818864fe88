export const delay = (ms = 0) => new Promise<undefined>((resolve) => setTimeout(resolve, ms));

/** Settles as `promise` does, or resolves to undefined if that takes longer than `ms`. */
export function within<Value>(ms: number, promise: Promise<Value>): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, ms);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
