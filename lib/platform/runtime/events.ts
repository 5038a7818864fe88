/** The browser's events and ports. */
import type { Runtime } from 'webextension-polyfill';
import { browser } from 'wxt/browser';

/** Adds a listener, and returns the function that removes it. */
export function listen<Listener, Options extends unknown[]>(
  event: { addListener(listener: Listener, ...options: Options): void; removeListener(listener: Listener): void },
  listener: NoInfer<Listener>,
  ...options: NoInfer<Options>
): () => void {
  event.addListener(listener, ...options);
  return () => event.removeListener(listener);
}

/**
 * Settles once the listeners added so far are in force. `addListener` returns before the browser has heard of
 * it, but the browser handles our calls in order, so the answer to any later call will do.
 */
export const listenersInPlace = () => browser.runtime.getPlatformInfo();

/** False if the port has just closed, and the event that says so is still on its way. */
export function post<Message>(port: Runtime.Port | undefined, message: Message): boolean {
  try {
    port?.postMessage(message);
    return true;
  } catch {
    return false;
  }
}
