import { browser } from 'wxt/browser';

/**
 * Both browsers stop a background after 30 s without an event or API call, open ports or not.
 * For Firefox, see https://bugzil.la/1851373
 */
const INTERVAL_MS = 10_000;

/** Keeps the background running until `work` settles, and settles as it does. */
export type KeepAwake = <Result>(work: Promise<Result>) => Promise<Result>;

export function createKeepAwake(): KeepAwake {
  let holders = 0;
  let timer: ReturnType<typeof setInterval> | undefined;
  return async (work) => {
    if (holders++ === 0) timer = setInterval(() => browser.runtime.getPlatformInfo(), INTERVAL_MS);
    try {
      return await work;
    } finally {
      if (--holders === 0) clearInterval(timer);
    }
  };
}
