import type { Environment } from '../../mediator/environment.ts';

/** How a request presents itself, given the setting `passivePrompts` and who is at the controls. */
export interface Manner {
  /** How a prompt starts that the user did not ask for. */
  unasked: 'notice' | 'window' | 'badge';
  /**
   * A test script drives the browser. It needs windows that it can find, and that stay while it works in other
   * tabs. One that sets `passivePrompts` to `notice` wants to see what a user sees, and does not count.
   */
  isScripted: boolean;
}

export function mannerOf({ settings: { passivePrompts }, caller }: Environment): Manner {
  const isScripted = caller.isAutomated && passivePrompts !== 'notice';
  if (passivePrompts === 'auto') return { unasked: isScripted ? 'window' : 'notice', isScripted };
  // With prompts off, an auto re-authentication can still fail with an error view. The badge announces that.
  return { unasked: passivePrompts === 'never' ? 'badge' : passivePrompts, isScripted };
}
