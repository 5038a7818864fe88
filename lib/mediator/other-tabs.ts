import { Failure } from '../shared/diagnostics/failures.ts';
import type { PendingRequest, Tab } from './environment.ts';

/**
 * What the user did in one tab answers the same site's waiting calls in the others. They all end at once, with a prompt
 * or without, or the site could tell from which of them end where the user is logged in.
 */
export function settleOtherTabs(tab: Tab, own: PendingRequest, by: 'dismissal' | 'sign-in' | 'auto-reauthn'): void {
  const { caller, profile } = own.env;
  for (const { pending: other } of tab.allSlots()) {
    if (!other || other === own || !other.ui.isWaiting) continue;
    if (other.env.profile !== profile || other.env.caller.topOrigin !== caller.topOrigin) continue;
    // A dismissal pauses the prompts of the page and of all its frames. A sign-in is to one of them.
    if (by !== 'dismissal' && other.env.caller.origin !== caller.origin) continue;
    // Tabs that are restored together each sign in by themselves.
    if (by === 'auto-reauthn' && other.mayAutoReauthn) continue;
    other.end(new Failure('settled-in-other-tab'));
  }
}
