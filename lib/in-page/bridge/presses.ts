/** Hears clicks and keys. Listeners run in the order in which they were added, so the page cannot stop these. */
declare global {
  /**
   * Set by the notice (`notice/box.ts`), which is injected late. A page must not hear a press on its card, or the page's
   * popups would close.
   */
  var onFirstPress: ((event: Event) => void) | undefined;
}

let lastPress: Event | undefined;

function onPress(event: Event): void {
  if (!event.isTrusted) return;
  lastPress = event;
  globalThis.onFirstPress?.(event);
}

/** Whether a real click or key press is being dispatched. One that the page dispatches again is no longer trusted. */
export const isInPress = () => lastPress?.isTrusted && lastPress.eventPhase > 0;

export function listenForPresses(): void {
  for (const type of 'pointerdown pointerup mousedown mouseup click keydown keyup'.split(' '))
    addEventListener(type, onPress, true);
}
