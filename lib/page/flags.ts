/**
 * Settings that the page script must know before the page's first script, when no message could arrive
 * in time. The background registers a tiny content script for each one that is on.
 */
import { hear, tell } from './channel.ts';

export type Flag = 'off' | 'native' | 'earlier-drafts';

const FLAG = 'fedcm-mediator:flag';
const READY = 'fedcm-mediator:ready';

export function raiseFlag(flag: Flag): void {
  if (!tell(window, FLAG, flag)) hear(window, READY, () => tell(window, FLAG, flag));
}

export function onFlag(listener: (flag: string) => void): void {
  hear(window, FLAG, listener);
  tell(window, READY, '');
}
