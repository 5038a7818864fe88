import { changesState } from '../../shared/messages/changes-state.ts';

/**
 * Both browsers drop a message whose document goes before a sleeping background has woken to take it. No API waits for
 * that. So a page that leaves after a call that changes state, and before any word from the background, is held up
 * until this long after the call.
 */
const WAKING_MS = 500;

/** For one port. */
export function createLinger() {
  const waking = new AbortController();
  let until = 0;

  function hold(): void {
    while (performance.now() < until);
  }

  return {
    onCall(method: string): void {
      if (!changesState(method)) return;
      until = performance.now() + WAKING_MS;
      const options = { signal: waking.signal };
      addEventListener('pagehide', hold, options);
      // After `window.close()`, `pagehide` comes when the tab has gone, and only `beforeunload` is in time. That also
      // comes as a navigation starts, whose request need not wait.
      addEventListener('beforeunload', hold, options);
      window.navigation?.addEventListener('navigate', () => removeEventListener('beforeunload', hold), options);
    },
    onAwake: () => waking.abort(),
  };
}
