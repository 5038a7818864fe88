import { Failure } from '../diagnostics/failures.ts';
import type { Settings } from '../settings/settings.ts';
import type { Environment, Tab } from './environment.ts';
import { turnedOffFailure } from './gates.ts';

/**
 * Makes this the tab's one pending request, or throws if there is another. An active call with user activation replaces
 * a passive one. Aborting `end` frees the slot.
 */
export function takeSlot({ slot, createUi }: Tab, mode: 'active' | 'passive', env: Environment) {
  const isAsked = mode === 'active' && env.caller.activation;
  const rival = slot.pending?.signal.aborted ? undefined : slot.pending;
  if (rival && !(rival.mode === 'passive' && isAsked)) {
    // The user has pressed the site's button again, so they have lost sight of the dialog.
    if (isAsked) rival.ui.raise();
    throw new Failure('request-pending', `The pending call is in ${rival.mode} mode.`);
  }
  rival?.end(new Failure('replaced-by-active'));
  const end = new AbortController();
  const signal = AbortSignal.any([env.signal, end.signal]);
  const ui = createUi(() => end.abort(new Failure('dismissed')));
  function onSettings(settings: Settings): void {
    const failure = turnedOffFailure(env.caller, settings);
    if (failure) end.abort(failure);
  }
  const pending = { mode, env, signal, ui, mayAutoReauthn: true, end: (why: Failure) => end.abort(why), onSettings };
  // If the page has aborted this call already, so is `signal`, and the next call finds the slot free.
  slot.pending = pending;
  signal.addEventListener('abort', () => ui.close('failure'));
  return { end, signal, ui, pending };
}
