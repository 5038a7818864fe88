import { browser } from 'wxt/browser';
import { createLease } from '../../shared/async/lease.ts';

/**
 * Both browsers stop a background after 30 s without an event or API call, open ports or not.
 * For Firefox, see https://bugzil.la/1851373
 */
const INTERVAL_MS = 10_000;

/** Keeps the background running until `work` settles, and settles as it does. */
export type KeepAwake = <Result>(work: Promise<Result>) => Promise<Result>;

export function createKeepAwake(): KeepAwake {
  const whileAwake = createLease(() => {
    const timer = setInterval(() => browser.runtime.getPlatformInfo(), INTERVAL_MS);
    return () => clearInterval(timer);
  }, 0);
  return (work) => whileAwake(() => work);
}
