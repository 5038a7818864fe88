/**
 * Settings that the page script must know before the page's first script, when no message could arrive
 * in time. The background registers a tiny content script for each one that is on.
 */
export type Flag = 'off' | 'native' | 'earlier-drafts' | 'proposals';

export const FLAG = 'fedcm-mediator:flag';
export const READY = 'fedcm-mediator:ready';

/** Runs in the isolated world. If the page script has not started yet, the flag is sent again once it is `READY`. */
export function raiseFlag(flag: Flag): void {
  const isUnheard = () => dispatchEvent(new CustomEvent(FLAG, { detail: flag, cancelable: true }));
  if (isUnheard()) addEventListener(READY, isUnheard);
}
