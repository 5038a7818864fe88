import type { Settings } from '../shared/settings.ts';

/** All that depends on who is at the controls, a person or a test script, and on the setting `passivePrompts`. */
export interface Manner {
  /** How a prompt starts that the user did not ask for. */
  unasked: 'notice' | 'window' | 'badge';
  /** The dialogs are those of Chromium's own FedCM, and stay while a script works in other tabs. */
  isScripted: boolean;
  /** So are the requests, and the moments at which they are sent. */
  sendsUnasked: boolean;
  /** A script is at the controls, even if it has asked to see what a person sees. */
  isAutomated: boolean;
}

export function mannerOf({ passivePrompts }: Settings, isAutomated: boolean): Manner {
  // A script that asks for the notice wants to see what a person sees.
  const isScripted = isAutomated && passivePrompts !== 'notice';
  const prompts = passivePrompts === 'auto' ? (isScripted ? 'window' : 'notice') : passivePrompts;
  return {
    // With prompts off, an auto re-authentication can still fail with an error view. The badge announces that.
    unasked: prompts === 'never' ? 'badge' : prompts,
    isScripted,
    sendsUnasked: isScripted && prompts === 'window',
    isAutomated,
  };
}
