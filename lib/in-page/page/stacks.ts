/** Keeps our frames out of the errors that a page gets. Error trackers drop or misfile an error from an extension. */
import { apply, define, NativePromise } from './built-ins.ts';

/**
 * From the first of our frames to the end of the stack. Firefox gives this script no name, and Chromium calls it
 * `chrome-extension://<id>/page.js`.
 */
const fromOurFrame = () =>
  import.meta.env.FIREFOX ? /^.*@<anonymous code>:.*(\n.*)*/m : /^.*n:\/\/\w+\/page\.js:.*(\n.*)*/m;

const { captureStackTrace } = Error;
const { then } = Promise.prototype;

/** Runs `run` for `method`. What it throws or rejects with gets the stack that it would have if `method` were native. */
export function asIfNative(method: (...args: never[]) => unknown, run: () => unknown): unknown {
  // Removing our frames afterwards would not do, since Chromium keeps only ten and they may all be ours.
  const caller = { stack: '' };
  captureStackTrace(caller, method);

  function rethrow(error: Error): never {
    try {
      const { stack = '' } = error;
      const value = stack.replace(fromOurFrame(), () => caller.stack.replace(/^Error\n?/, ''));
      if (value !== stack) define(error, 'stack', { value, writable: true, configurable: true });
    } catch {
      // The reason for an abort can be any value.
    }
    throw error;
  }

  try {
    const result = run();
    // In a frame that has been removed, `rethrow` would never be called, and the promise would never settle.
    return result instanceof NativePromise && window.top ? apply(then, result, [undefined, rethrow]) : result;
  } catch (error) {
    return rethrow(error as Error);
  }
}
