import { Failure } from '../shared/diagnostics/failures.ts';
import type { Settings } from '../shared/settings.ts';
import type { Asking, Environment, Tab } from './environment.ts';
import { turnedOffFailure } from './gates.ts';

const RANKS: Record<Asking, number> = { passive: 0, pressed: 1, active: 2 };

/**
 * Makes this the tab's one pending request, or throws if there is another. A call that the user has asked for replaces
 * one of a lower rank. Aborting `end` frees the slot.
 */
export function takeSlot({ slot, createUi }: Tab, asking: Asking, env: Environment) {
  const isAsked = asking !== 'passive' && env.caller.activation;
  const rival = slot.pending?.signal.aborted ? undefined : slot.pending;
  if (rival && !(isAsked && RANKS[asking] > RANKS[rival.asking])) {
    // The user has pressed the site's button again, so they have lost sight of the dialog.
    if (isAsked) rival.ui.raise();
    throw new Failure(
      'request-pending',
      `The pending call is in ${rival.asking === 'active' ? 'active' : 'passive'} mode.`,
    );
  }
  rival?.end(new Failure('replaced-by-active'));
  const end = new AbortController();
  const signal = AbortSignal.any([env.signal, end.signal]);
  const ui = createUi(asking !== 'passive', () => end.abort(new Failure('dismissed')));
  function onSettings(settings: Settings): void {
    const failure = turnedOffFailure(env.caller, settings);
    if (failure) end.abort(failure);
  }
  const pending = { asking, env, signal, ui, mayAutoReauthn: true, end: (why: Failure) => end.abort(why), onSettings };
  // If the page has aborted this call already, so is `signal`, and the next call finds the slot free.
  slot.pending = pending;
  signal.addEventListener('abort', () => ui.close('failure'));
  return { end, signal, ui, pending };
}
