import type { Environment } from '../../mediator/environment.ts';

export interface Manner {
  /** How a prompt starts that the user did not ask for. */
  unasked: 'notice' | 'window' | 'badge';
  /** A script needs windows that it can find, and that stay while it works in other tabs. */
  isScripted: boolean;
}

export function mannerOf({ settings: { passivePrompts }, caller }: Environment): Manner {
  const isScripted = caller.isAutomated && passivePrompts !== 'notice';
  if (passivePrompts === 'auto') return { unasked: isScripted ? 'window' : 'notice', isScripted };
  // With prompts off, a sign-in that needed none may still have an error to tell.
  return { unasked: passivePrompts === 'never' ? 'badge' : passivePrompts, isScripted };
}
