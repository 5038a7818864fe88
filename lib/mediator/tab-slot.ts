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
    if (isAsked) rival.raise();
    throw new Failure('request-pending', `The pending call is in ${rival.mode} mode.`);
  }
  rival?.replace();
  const end = new AbortController();
  const signal = AbortSignal.any([env.signal, end.signal]);
  const ui = createUi(() => end.abort(new Failure('dismissed')));
  const replace = () => end.abort(new Failure('replaced-by-active'));
  function onSettings(settings: Settings): void {
    const failure = turnedOffFailure(env.caller, settings);
    if (failure) end.abort(failure);
  }
  // If the page has aborted this call already, so is `signal`, and the next call finds the slot free.
  slot.pending = { mode, signal, replace, raise: () => ui.raise(), onSettings };
  signal.addEventListener('abort', () => ui.close('failure'));
  return { end, signal, ui };
}
