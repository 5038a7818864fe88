import { Failure } from '../diagnostics/failures.ts';
import type { Environment, Tab } from './environment.ts';

/** Takes the tab's one place for a request that may show something. Aborting `end` frees it. */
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
  // A call that was aborted before it got here is aborted already, and holds the slot for no one.
  slot.pending = { mode, signal, replace, raise: () => ui.raise() };
  signal.addEventListener('abort', () => ui.close('failure'));
  return { end, signal, ui };
}
