/**
 * A page decides when the dialog appears, so it can put it under a click or a key that was meant for
 * something else. Only a press that begins after the view has been in sight for a moment counts.
 */
import { type MouseEvent, useEffect, useState } from 'react';
import { useDialog } from './store.ts';

const ARMING_DELAY_MS = 500;

let armed = false;
/** The press that is under way began too early, or is a held key. */
let stalePress = false;

function onPress(event: PointerEvent | KeyboardEvent): void {
  stalePress = !armed || ('repeat' in event && event.repeat);
}

/** Resets `stalePress` after the click. Assistive technology clicks with no press, and an old value would block it. */
const onRelease = () =>
  setTimeout(() => {
    stalePress = false;
  });

/** Must be called before the first view is drawn. */
export function watchPresses(): void {
  addEventListener('pointerdown', onPress, true);
  addEventListener('keydown', onPress, true);
  addEventListener('pointerup', onRelease, true);
  addEventListener('keyup', onRelease, true);
}

/**
 * Whether the view takes input ("is armed"). False for a moment after each new view, and each time the window comes
 * back into sight. Always false for a preview, which is a view that still waits for the RP's policy links.
 */
export function useArmed(serial: number, isPreview: boolean): boolean {
  const showing = useDialog(({ raises }) => `${serial} ${raises}`);
  const [armedFor, setArmedFor] = useState<string>();
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    const restart = () => {
      clearTimeout(timer);
      setArmedFor(undefined);
      if (!document.hidden) timer = setTimeout(() => setArmedFor(showing), ARMING_DELAY_MS);
    };
    restart();
    document.addEventListener('visibilitychange', restart);
    return () => {
      clearTimeout(timer);
      document.removeEventListener('visibilitychange', restart);
    };
  }, [showing]);
  armed = armedFor === showing && !isPreview;
  return armed;
}

/** Props for a control that shares something or opens a window. */
export const guarded = (isArmed: boolean, act: () => void) => ({
  'aria-disabled': !isArmed || undefined,
  onClick(event: MouseEvent) {
    event.preventDefault();
    if (armed && !stalePress && event.isTrusted && event.detail <= 1) act();
  },
});
