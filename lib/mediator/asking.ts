/** Whether the user has asked for a call. That decides what it may send, and how it ends. */
import type { CallOf } from '../shared/messages/page.ts';
import type { Asking, Environment, SignIn } from './environment.ts';

/**
 * A pressed call with nothing to show fails after this long, well within its page's user activation. Facebook's script
 * makes such a call, and needs the activation to open its own popup instead.
 */
export const PRESSED_MS = 1000;

/** A test script whose prompts open as windows expects the requests of Chromium's own FedCM, at the same moments. */
export const actsAsChromium = ({ caller, settings }: Pick<Environment, 'caller' | 'settings'>) =>
  caller.isAutomated && (settings.passivePrompts === 'auto' || settings.passivePrompts === 'window');

export function askingOf({ mode, mediation }: CallOf<'get'>, env: Environment): Asking {
  const isPressed = mode === 'passive' && mediation !== 'silent' && env.isInPress && env.caller.activation;
  return isPressed && !actsAsChromium(env) ? 'pressed' : mode;
}

/** Whether the call may ask the user anything. One that may not can still end in an auto re-authentication. */
export const mayPrompt = ({ call, pending, settings }: SignIn) =>
  call.mediation !== 'silent' && (pending.asking !== 'passive' || settings.passivePrompts !== 'never');
