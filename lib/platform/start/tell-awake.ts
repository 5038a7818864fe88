import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';
import { optional } from '../../shared/async/optional.ts';
import type { BackgroundToBridge } from '../../shared/messages/page.ts';
import { IS_FIREFOX, post } from '../runtime/index.ts';

/**
 * Firefox hands a port even to a background that it is about to stop for being idle, and only an API call restarts the
 * idle time. If it has decided to stop us before that call, it says so before it has answered a second one.
 */
function watchForStop(): () => Promise<boolean> {
  let isStopping = false;
  void optional(() => {
    // First, since without it a stop that was called off would count for ever.
    browser.runtime.onSuspendCanceled.addListener(() => {
      isStopping = false;
    });
    browser.runtime.onSuspend.addListener(() => {
      isStopping = true;
    });
  });
  return async () => {
    await browser.runtime.getPlatformInfo();
    await browser.runtime.getPlatformInfo();
    return isStopping;
  };
}

/**
 * The returned function tells a page's bridge that we have its calls. Until then the bridge holds up a page that leaves
 * (`bridge/linger.ts`), and in Firefox sends the calls again if the port closes.
 */
export function createTellAwake(): (port: Runtime.Port) => Promise<void> {
  const isStopping = IS_FIREFOX ? watchForStop() : undefined;
  return async (port) => {
    if (!isStopping || !(await isStopping())) post<BackgroundToBridge>(port, { isAwake: true });
  };
}
